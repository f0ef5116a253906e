version: 1
title: An IAM to a switch that is down counts as sent
steps:
  - do: [attach alice a1, attach bob b1, fail msc2]
  - {do: call alice bob, expect: {result: unreachable, flow: [msc1 -> msc2 initialAddress], never: [addressComplete]}}
