# tshark: gsm_a.bssmap.msgtype=0x57 gsm_a.dtap.msg_mm_type=0x08 e212.imsi=001010000000001 gsm_a.bssmap.cell_ci=0x0001
# tshark: gsm_a.bssmap.msgtype=0x53
# tshark: gsm_a.dtap.msg_mm_type=0x14 gsm_a.dtap.seq_no=1
# tshark: gsm_a.dtap.msg_mm_type=0x1b gsm_a.dtap.seq_no=2
# tshark: gsm_a.bssmap.msgtype=0x52 e212.imsi=001010000000001
# tshark: gsm_a.dtap.msg_ss_type=0x3b gsm_map.ussd_string=*#100#
# tshark: gsm_a.dtap.msg_sms_type=0x01 gsm_sms.sms_text=Hello
title: An attach, USSD and a short message on the wire
network: network.yaml
steps:
  - do: attach alice a1
    expect:
      flow:
        - bsc1 -> msc1 reset
        - msc1 -> bsc1 resetAcknowledge
        - bsc1 -> msc1 locationUpdatingRequest imsi=alice updateType=normal cell.ci=1
        - msc1 -> bsc1 authenticationRequest
        - bsc1 -> alice authenticationRequest
        - bsc1 -> msc1 authenticationResponse
        - msc1 -> bsc1 cipherModeCommand
        - bsc1 -> msc1 cipherModeComplete
        - vlr1 -> hlr1 updateLocation
        - msc1 -> bsc1 locationUpdatingAccept area.lac=100
        - bsc1 -> msc1 tmsiReallocationComplete
        - msc1 -> bsc1 clearCommand cause=callControl
        - bsc1 -> msc1 clearComplete
      never: [bsc1 -> msc1 locationUpdatingRequest imsi=bob]
      state: {alice.state: attached, a1.bsc: bsc1, msc1.connections: 0, msc1.a_interface: {bsc1: ready, bsc2: not reset}}
  - say: The key of the attach serves for ciphering, whose start accepts the request.
    do: 'ussd alice *#100#'
    expect:
      value: Your number is +99910100001
      flow: [bsc1 -> msc1 cmServiceRequest, msc1 -> bsc1 cipherModeCommand, 'bsc1 -> msc1 register text=*#100#', msc1 -> bsc1 releaseComplete]
      never: [authenticationRequest, cmServiceAccept, bsc1 -> msc1 reset]
  - do: [set msc1 ciphering=none, sms smsc1 alice Hello, sms alice alice Again]
    expect:
      flow: [msc1 -> bsc1 paging imsi=alice, bsc1 -> msc1 pagingResponse, msc1 -> bsc1 rpData text=Hello, bsc1 -> msc1 cpAck, bsc1 -> msc1 rpAck, msc1 -> bsc1 cmServiceAccept]
      never: [cipherModeCommand]
      state: {alice.inbox.count: 2}
  - say: No phone has A5/2.
    do: [set msc1 ciphering=a5/2, 'ussd alice *#100#']
    expect: {result: refused, flow: [bsc1 -> msc1 cipherModeReject, msc1 -> bsc1 cmServiceReject]}
  - say: An area may have cells of several BSCs, and cells of none.
    do: [set msc1 ciphering=a5/1, move alice a2, sms smsc1 alice Two, move alice a3, sms smsc1 alice Three]
    expect: {flow: [bsc2 -> msc1 pagingResponse], never: [locationUpdatingRequest], state: {alice.inbox.count: 4}}
  - say: A key from such a cell has not been kept, so the phone is challenged anew.
    do: [attach bob a3, move bob a1, 'ussd bob *#100#']
    expect: {flow: [msc1 -> bsc1 authenticationRequest, msc1 -> bsc1 cipherModeCommand]}
  - do: detach bob
    expect: {flow: [bsc1 -> msc1 imsiDetachIndication, msc1 -> bsc1 clearCommand], state: {vlr1.bob.attached: false}}
