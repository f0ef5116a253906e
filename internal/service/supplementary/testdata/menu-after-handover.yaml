title: The way back to the anchor goes with the call
steps:
  - do: [attach alice a1, attach bob b1, call alice bob, move bob c1, 'ussd bob *101#']
    expect: {state: {bob.menu: true}}
  - do: hangup bob
    expect: {state: {bob.menu: false, hlr1.dialogues: 0}}
