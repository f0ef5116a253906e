# tshark: skip, the subscriber status is out of range on purpose
version: 1
title: A subscriber status that is not known, and says nothing of what is barred
steps:
  - attach alice a1
  - do: send hlr1 vlr1 insertSubscriberData raw=300d800800010100000000f1830105
    expect: {result: dataMissing}
