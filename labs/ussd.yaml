version: 1
title: USSD, call forwarding and call barring
steps:
  - attach alice a1

  - say: >
      A string of stars, digits and a closing hash is not a call. This one means nothing to the phone,
      so it travels as USSD to Alice's HLR, where an application answers it.
    do: 'ussd alice *#100#'
    expect:
      value: Your number is +99910100001
      flow:
        - vlr1 -> hlr1 processUnstructuredSS-Request
        - hlr1 -> vlr1 processUnstructuredSS-Request result

  - say: An application can ask back. The dialogue stays open while Alice reads the menu.
    do: 'ussd alice *101#'
    expect:
      flow:
        - hlr1 -> vlr1 unstructuredSS-Request
      state:
        alice.menu: true
        hlr1.dialogues: 1

  - say: Her reply is the result of the HLR's question, and the HLR's last word is the result of her request.
    do: ussd alice 1
    expect:
      value: Your balance is 10.00
      flow:
        - vlr1 -> hlr1 unstructuredSS-Request result
        - hlr1 -> vlr1 processUnstructuredSS-Request result
      state:
        hlr1.dialogues: 0

  - say: The network can speak first. It must page the phone to do so.
    do: ussd-notify alice "Welcome to the lab"
    expect:
      flow:
        - hlr1 -> vlr1 unstructuredSS-Notify
        - msc1 -> alice paging
      state:
        alice.screen: Welcome to the lab

  - say: >
      Some codes the phone does know. 67 is forwarding when busy, and two stars register a number for it.
      Only the MSC can tell that a phone is busy, so the HLR passes the number on to the VLR.
    do: 'ussd alice **67*+99910100002#'
    expect:
      flow:
        - vlr1 -> hlr1 registerSS ss-Code=cfb
        - hlr1 -> vlr1 insertSubscriberData forwardedToNumber=bob
      state:
        vlr1.alice.forwarding.cfb.speech.to: "99910100002"

  - say: That is why the VLR can answer a question about it alone.
    do: 'ussd alice *#67#'
    expect:
      value: "Forwarding when busy: active to +99910100002 (speech)"
      never:
        - vlr1 -> hlr1 interrogateSS
    question: Now dial *#21#, which asks about unconditional forwarding. Which node answers that?
    answer: hlr1
    hints:
      - Type ussd alice and the code, and see how far the ladder reaches.
      - That forwarding is applied before any VLR is asked, so the VLR has no say in it.

  - say: >
      Barring takes a password, which only the HLR knows. The phone does not send it along, but waits to be
      asked. Here the password is right, yet barring outgoing speech calls, which the 11 stands for, would
      bar the forwarded ones too.
    do: 'ussd alice *33*0000*11#'
    expect:
      result: ss-Incompatibility
      flow:
        - vlr1 -> hlr1 activateSS ss-Code=baoc
        - hlr1 -> vlr1 getPassword

  - task: Have all of Alice's outgoing calls barred.
    hints:
      - The forwarding is in the way, so it must go first. Two hashes erase, and 002 stands for all forwarding.
      - A code ends with a hash. Then dial the last step's code again, without the 11 and its star.
    forbid: [set, send]
    points: 2
    do:
      - 'ussd alice ##002#'
      - 'ussd alice *33*0000#'
    expect:
      state:
        vlr1.alice.call_barring.baoc.speech: active

  - say: The VLR now stops her calls by itself. Nobody asks the HLR where Bob is.
    do: call alice bob
    expect:
      result: callBarred
      never:
        - msc1 -> hlr1 sendRoutingInfo
