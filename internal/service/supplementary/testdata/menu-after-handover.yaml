title: The way back to the anchor goes with the call
steps:
  - do: [attach alice a1, attach bob b1, call alice bob, move bob c1]
  - do: ['ussd bob *101#', hangup bob, ussd bob 1]
    expect: {result: timeout, state: {hlr1.dialogues: 0}}
