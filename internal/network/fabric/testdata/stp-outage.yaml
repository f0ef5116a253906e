title: An STP is down
steps:
  - fail stp-home
  - do: attach alice a1
    expect: {result: unreachable}
  - do: attach bob x1
    expect: {result: unreachable}
  - fail stp-home silent=true
  - do: attach bob x1
    expect: {result: timeout}
  - do: [recover stp-home, attach alice a1, attach bob x1]
