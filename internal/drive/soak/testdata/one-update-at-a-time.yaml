version: 1
title: A VLR has one update of a subscriber under way, so that no late result undoes what has followed
steps:
  - say: Two requests find the location unconfirmed, and a change of data follows.
    do:
      - attach alice a1
      - restart hlr1
      - fault delay 4s operation=updateLocation message=answer skip=1 count=1
      - after 0s locate alice client=psap
      - after 3ms locate alice client=psap
      - after 100ms set alice barring=allECT-Barred
      - wait 10s
    expect:
      state: {vlr1.alice.barring: allECT-Barred}

  - say: Two requests find the location unconfirmed, and a cancellation crosses their updates.
    do:
      - fault clear
      - attach bob x1
      - restart hlr1
      - fault delay 2s operation=updateLocation message=answer count=3
      - after 0s sms bob alice hello
      - after 700ms call bob alice answer=reject
      - after 1s move bob b1
      - wait 8h
    expect:
      state: {audit.disagreements: none}
