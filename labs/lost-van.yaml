# transport: memory
version: 1
title: "Repair: a fleet cannot find its van"
variants:
  driver: [bob, alice, carol]
  place:
    - {cell: b1, msc: msc2}
    - {cell: c1, msc: msc3}
  fault:
    - {privacy: privacy=none, why: No exception covers this client}
    - {privacy: privacy.call_unrelated.clients.fleet=verify, why: The user was asked and did not agree}
    - {privacy: privacy.call_unrelated.clients.fleet=deny, why: This client is listed as denied}
    - {privacy: privacy.call_related.clients.fleet=allow, why: It is allowed only during a call to the client}
setup:
  - set $driver privacy=none
  - set $driver $privacy
  - attach $driver $cell
  - consent $driver deny
steps:
  - say: >-
      The client fleet tracks its vans by their drivers' phones. It cannot find $driver, who has signed that
      the company may ask at any time, as long as the phone shows it and needs no reply.
    task: Ask for the position as that client, and watch.
    hints:
      - Change nothing yet. First watch what goes wrong.
      - The verb is locate. Then comes who, and then the option client.
    forbid: [set, fault, send]
    do: locate $driver client=fleet
    expect:
      result: unauthorizedLCSClient
      flow: [gmlc1 -> $msc provideSubscriberLocation]

  - question: Which node refused?
    answer: $msc
    hints:
      - The GMLC asked two nodes. One of them gave a result.
      - The key ! selects the last error on the ladder.

  - question: Why?
    choices:
      - No exception covers this client
      - This client is listed as denied
      - The user was asked and did not agree
      - It is allowed only during a call to the client
    answer: $why
    hints:
      - Was the phone paged at all?
      - Open the error with →, and read its diagnostic.
    points: 2

  - task: Make the subscription say what the driver has signed, and get the position.
    hints:
      - The privacy class for any time is call_unrelated. Each client in it has an action, such as allow, notify or verify.
      - The key for set is privacy.call_unrelated.clients.fleet. Then ask again.
    forbid: [consent, locate psap, send]
    do: [set $driver privacy.call_unrelated.clients.fleet=notify, locate $driver client=fleet]
    expect:
      flow: [$msc -> $driver lcsLocationNotification, $msc -> gmlc1 provideSubscriberLocation result]
    points: 3
