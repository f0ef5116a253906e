title: What else ends a call
steps:
  - do: [attach alice a1, attach bob b1]
  - do: [call alice bob, detach alice]
    expect: {state: {bob.call: none, vlr1.alice.attached: false, a1.channels: 0}}
  - do: [attach alice a1, call alice bob, coverage bob off]
    expect: {flow: [msc1 -> alice disconnect], state: {alice.call: none, bob.call: none}}
  - do: [coverage bob on, call alice bob, attach bob c1]
    expect: {state: {alice.call: none, hlr1.bob.vlr: vlr3}}
  - do: [call alice bob, fail msc3 silent=true]
    expect: {state: {alice.call: none, bob.call: none, c1.channels: 0, msc3.circuits: 0}}
  - do: [recover msc3, call alice bob, fail hlr1, fail vlr1]
    expect: {state: {alice.call.state: active}}
  - do: [recover hlr1, recover vlr1, withdraw bob]
    expect: {flow: [hlr1 -> vlr3 cancelLocation, msc3 -> bob disconnect], state: {alice.call: none, bob.call: none}}
