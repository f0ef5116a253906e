title: Emergency calls
steps:
  - do: emergency alice
    expect: {result: refused}
  - do: [attach alice a1, emergency alice]
    expect: {flow: [alice -> msc1 emergencySetup], never: ["* -> * sendRoutingInfo"], state: {alice.call.emergency: true, a1.channels: 1}}
  - do: [move alice b1, withdraw alice, restart vlr1]
    expect: {state: {alice.call: {state: active, msc: msc2}}}
  - hangup alice
  - do: attach carol x1
    expect: {result: roamingNotAllowed}
  - do: call carol 112
    expect: {state: {carol.call.emergency: true, msc9.calls: 1}}
  - do: hangup carol
    expect: {never: [carol -> msc9 locationUpdatingRequest]}
  - do: [attach bob c1, fail vlr3, emergency bob]
    expect: {flow: [msc3 -> bob identityRequest], state: {bob.call.state: active}}
