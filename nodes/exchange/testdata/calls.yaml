# tshark: isup.message_type=1 isup.called=99910100002F isup.calling=99930555001 isup.calling_partys_category=0x0a
# tshark: isup.message_type=1 isup.redirecting=99910100002 isup.redirection_counter=1 isup.redirection_reason=2
# tshark: isup.message_type=9 isup.connected_number=99910100002
# tshark: isup.message_type=7
title: Calls from and to the fixed network
network: network.yaml
steps:
  - do: [attach alice a1, attach bob b1, attach carol c1]
  - do: call 99930555001 bob
    expect:
      flow: [city -> msc1 initialAddress calledPartyNumber=bob, msc1 -> hlr1 sendRoutingInfo, msc1 -> msc2 IAM, msc1 -> city addressComplete, msc1 -> city answer]
      state: {bob.call.with: "99930555001", city: {calls: 1, lines: {"99930555001": {with: "99910100002", answered: true}}}, msc1.trunks.city.busy: 1}
  - {do: call 99930555001 alice, expect: {result: refused}}
  - {do: call alice 99930555001, expect: {result: busySubscriber, flow: [city -> msc1 release cause=17], never: ["* -> * sendRoutingInfo"]}}
  - say: An entry that leaves its ends or its message open means what it does without ISUP.
    do: hangup 99930555001
    expect:
      flow: [city -> msc1, msc1 -> city releaseComplete, "* -> msc1 RLC"]
      never: ["* -> *", msc1 -> city, "* -> city releaseComplete"]
      state: {bob.call: none, city.circuits: 0}
  - {do: call 99930555001 99910999999, expect: {result: unknownSubscriber, flow: [msc1 -> city REL cause=1]}}
  - {do: call alice 99930555002 answer=no, expect: {result: noSubscriberReply}}
  - {do: call alice 99930555002 answer=reject, expect: {result: busySubscriber}}
  - {do: [call alice 99930000001, hangup alice], expect: {flow: [city -> msc1 CON], never: [city -> msc1 ACM]}}
  - {do: [call 99930555001 99930555002, hangup 99930555002], expect: {never: [IAM], state: {city.calls: 0}}}
  - do: [set city overlap=true, call 99930555001 alice, hangup alice, set city overlap=false]
    expect: {flow: [city -> msc1 IAM calledPartyNumber=999101, city -> msc1 SAM subsequentNumber=00001, msc1 -> alice paging]}
  - say: A call is forwarded out of the mobile network, and the caller's exchange is told.
    do: [set bob forwarding.cfnry=99930555009, call 99930555001 bob answer=no]
    expect:
      flow:
        - msc2 -> msc1 CPG redirectionNumber=99930555009
        - msc2 -> city IAM originalCalledNumber=bob callingPartyNumber=99930555001 redirectionInformation.reason=2
        - msc1 -> city ANM connectedNumber=99930555009
  - {do: fail city, expect: {state: {msc1.circuits: 0, msc2.circuits: 0}}}
  - {do: call alice 99930555001, expect: {result: unreachable}}
  - {do: recover city, expect: {flow: [city -> msc2 RSC, city -> msc1 GRS rangeAndStatus.range=1, city -> msc1 RSC cic=5]}}
  - {do: [set alice category=test, call alice bob, hangup bob], expect: {flow: [msc1 -> msc2 IAM callingPartysCategory=13]}}
  - say: Where the HLR does not name the MSC, the first of that VLR passes the call on.
    do: [call alice carol, hangup alice, set msc1 map_version=2, call alice carol]
    expect: {flow: [msc1 -> msc3 IAM, msc1 -> msc2 IAM, msc2 -> msc3 IAM], state: {carol.call.with: alice}}
