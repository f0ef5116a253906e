title: Routes are shown and changed
steps:
  - do: route list stp-abroad
    expect:
      value: {e214: {"99910": stp-home}, e164: {"99020000011": vlr9}}

  - say: A wrong route leads to a node that has no HLR.
    do: [route set stp-abroad 99910 plan=e214 to=msc9, attach alice x1]
    expect:
      result: unreachable
      never: ["* -> hlr1 *"]
      state: {routes.stp-abroad.e214.99910: msc9}

  - do: [route remove stp-abroad 99910 plan=e214, attach alice x1]
    expect: {result: unreachable}

  - say: A default route takes what no other does.
    do: [route set stp-abroad any plan=e214 to=stp-home, attach alice x1]
    expect:
      state: {hlr1.alice.vlr: vlr9, routes.stp-abroad.e214.any: stp-home}

  - say: The route of a node's own number is replaced, and not merely shadowed.
    do: [route set stp-home 99910000021 to=vlr3, attach bob b1]
    expect: {result: timeout}
  - do: [route set stp-home 99910000021 to=vlr2, attach bob b1]

  - say: The longer route wins, and a range covers its own numbers alone.
    do: [route set stp-home 999100000000002-999100000000002 plan=e214 to=eir1, attach carol a1, attach bob a1]
    expect: {result: unreachable}
  - do: [route remove stp-home 999100000000002 plan=e214, attach bob a1]
