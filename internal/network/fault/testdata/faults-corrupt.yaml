# tshark: skip, the messages are meant to be malformed
version: 1
title: Corrupted messages fail their procedures, and leave nothing behind
steps:
  - do: [fault corrupt share=0.2, load mix=attach count=300]
    expect:
      value: {procedures.attach: {ok: "> 30, < 270", failed.timeout: "> 0", failed.refused: "> 0"}}
  - do: [fault clear, wait 20m, load count=20]
    expect:
      value: {procedures.attach.ok: 20}
