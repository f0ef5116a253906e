# tshark: gsm_old.localValue=44 gsm_sms.sms_text="Lunch at one?"
version: 1
title: A short message, from phone to phone
steps:
  - say: Alice and Bob are in the areas of different MSCs.
    do: [attach alice a1, attach bob b1]

  - say: >-
      A short message makes two journeys. Alice's MSC takes it to her service centre, and with that
      answer her phone says "sent". The centre then asks Bob's HLR where he is, and hands the message
      to that MSC, which pages him.
    do: sms alice bob "Lunch at one?"
    expect:
      flow:
        - msc1 -> smsc1 mo-ForwardSM
        - smsc1 -> hlr1 sendRoutingInfoForSM
        - smsc1 -> msc2 mt-ForwardSM
        - msc2 -> bob paging
      state: {bob.inbox.count: 1, bob.inbox.last: "Lunch at one?"}
    question: The centre knew only Bob's phone number. Which identity of his did the HLR give it, beside the MSC's number?
    answer: [IMSI, his IMSI, {show: bob.imsi}]
    hints:
      - Select the result of sendRoutingInfoForSM with P.
      - → opens its fields.

  - say: >-
      "Sent" is not "delivered". To learn that, Bob asks for a status report, which comes back to him
      as a message would, with an enquiry of its own at the HLR.
    do: sms bob alice "Yes" report=true
    expect:
      flow: [smsc1 -> msc1 mt-ForwardSM, smsc1 -> hlr1 sendRoutingInfoForSM msisdn=bob, smsc1 -> msc2 mt-ForwardSM]
      state: {bob.reports.last.status: delivered}

  - say: >-
      One message holds 160 characters of the GSM alphabet. A single character from outside it turns
      the text into UCS-2, of which 70 fit, so this one goes in two parts. The first is too long to
      share a Begin with the opening of the dialogue, which therefore goes ahead empty. It tells the
      MSC that more follows, and Bob is paged only once.
    do: sms alice bob "Then meet me at the small place by the station, the one with the good 🍕 and the bad coffee"
    expect:
      flow: [smsc1 -> msc2 mt-ForwardSM moreMessagesToSend=true, smsc1 -> msc2 mt-ForwardSM]
      state: {bob.inbox.count: 2, bob.inbox.messages.last.parts: 2}

  - say: A bank or a shop sends from the centre itself, and may give a name in place of a number.
    do: sms smsc1 alice "Your table is booked" sender=Pizzeria
    expect:
      never: ["* -> * mo-ForwardSM"]
      state: {alice.inbox.from: Pizzeria}

  - task: Take Alice abroad, and have her write to Bob from there.
    hints:
      - Cell x1 belongs to the other operator.
      - It takes two commands, move and sms. A text with spaces goes in quotes.
    forbid: [send]
    do: [move alice x1, sms alice bob "I am in Paris"]
    expect:
      flow: [msc9 -> smsc1 mo-ForwardSM, smsc1 -> msc2 mt-ForwardSM]
    points: 2

  - question: Why did the MSC abroad hand the message to that centre?
    choices: [Her phone named it, The MSC asked her HLR, It is the nearest to Bob]
    answer: Her phone named it
    hints:
      - Did the MSC ask anybody before it sent mo-ForwardSM?
      - The number of a subscriber's centre is kept on the card.
