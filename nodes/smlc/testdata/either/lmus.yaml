version: 1
network: ../network.yaml
steps:
  - do: [attach alice a1, attach lmu1 a1, attach lmu2 a1, attach lmu3 a1, attach lmu4 b1]
  - {do: move lmu1 b1, expect: {state: {smlc1.lmu1.msc: msc2}}}
  - {do: detach lmu1, expect: {state: {smlc1.lmu1.online: false}}}
  - {do: [attach lmu1 a1, withdraw lmu2], expect: {state: {smlc1.lmus: [lmu1, lmu3, lmu4]}}}
  - {do: restart smlc1, expect: {state: {smlc1.lmus: [lmu1, lmu3, lmu4]}}}
  - {do: locate alice client=fleet, expect: {value: {method: toa}}}
  - say: A VLR's restart loses an LMU until its periodic update.
    do: [restart vlr2, locate alice client=fleet]
    expect: {value: {method: ta, failed: [toa]}, state: {smlc1.lmus: [lmu1, lmu3]}}
  - {do: wait 4h, expect: {state: {smlc1.lmus: [lmu1, lmu3, lmu4]}}}
  - say: One that is no longer surveyed is refused.
    do: [detach lmu4, set lmu4 lmu=none, attach lmu4 b1]
    expect: {state: {smlc1.lmus: [lmu1, lmu3]}}
