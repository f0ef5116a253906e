# tshark: skip, since the peers send broken TPDUs on purpose
title: TPDUs that cannot be read
steps:
  - do: [attach bob b1, 'send msc1 smsc1 mo-ForwardSM {sm-RP-DA: {serviceCentreAddressDA: smsc1}, sm-RP-OA: {msisdn: alice}, sm-RP-UI: "0107ff"}']
    expect: {result: sm-DeliveryFailure, state: {smsc1.stored: 0}}
  - do: 'send smsc1 msc2 mt-ForwardSM {sm-RP-DA: {imsi: bob}, sm-RP-OA: {serviceCentreAddressOA: smsc1}, sm-RP-UI: "04ff"}'
    expect:
      result: sm-DeliveryFailure
      value: {sm-EnumeratedDeliveryFailureCause: equipmentProtocolError}
      state: {bob.inbox.count: 0}
