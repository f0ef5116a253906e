version: 1
title: Time of arrival, and the units that measure it
network:
  plmns:
    home: {mcc: "001", mnc: "01", cc: "999", ndc: "10"}
  nodes:
    hlr1:  {type: hlr,  pc: 101, gt: "99910000001"}
    vlr1:  {type: vlr,  pc: 111, gt: "99910000011"}
    msc1:  {type: msc,  pc: 112, gt: "99910000012"}
    smlc1: {type: smlc, pc: 152, gt: "99910000052", ls: map-draft}
    gmlc1: {type: gmlc, pc: 151, gt: "99910000051", clients: {fleet: {number: "99910000801"}}}
  cells:
    a1: {msc: msc1, lac: 100, ci: 1, lat: 52.520, lon: 13.400, azimuth: 60, radius: 2000}
  subscribers:
    - {name: alice, imsi: "001010000000001", msisdn: "99910100001", privacy: [universal]}
    - {name: north, imsi: "001019000000001", lmu: {lat: 52.540, lon: 13.410}}
    - {name: west,  imsi: "001019000000002", lmu: {lat: 52.520, lon: 13.380}}
    - {name: south, imsi: "001019000000003", lmu: {lat: 52.505, lon: 13.415}}
    - {name: east,  imsi: "001019000000004", lmu: {lat: 52.525, lon: 13.440}}
steps:
  - attach alice a1
  - place alice 52.528 13.410

  - say: >-
      The mast knows how long Alice's signal takes to reach it, in steps of 553 m, but not where it comes
      from. That gives an arc as wide as the sector.
    do: locate alice client=fleet
    expect:
      flow: [msc1 -> smlc1 performLocation]
      value: {method: ta, shape: arc}

  - say: >-
      A location measurement unit is a receiver at a surveyed site, with a SIM like any phone. The HLR marks
      it as an LMU, so the MSC registers it with the SMLC. This SMLC speaks the MAP of an early draft, which
      gives each step an operation of its own.
    do: attach north a1
    expect:
      flow:
        - hlr1 -> vlr1 insertSubscriberData lmu-Indicator=true
        - msc1 -> smlc1 lcsRegistration

  - say: >-
      Three are needed: two for the coordinates, and one because nobody knows when the phone sent. The MSC
      starts a handover that goes nowhere, so that the phone sends access bursts. Each LMU times them, and
      the SMLC finds the point that fits the differences best.
    do: [attach west a1, attach south a1, locate alice client=fleet]
    expect:
      flow:
        - smlc1 -> msc1 lcsChannelInformation
        - alice -> msc1 accessBursts
        - smlc1 -> msc1 lcsInformationRequest
        - msc1 -> smlc1 lcsInformationReport
      value: {method: toa, shape: ellipse, error: "< 150"}

  - say: An SMLC that restarts has forgotten its LMUs. It tells the MSC, which registers them again.
    do: restart smlc1
    expect:
      flow: [smlc1 -> msc1 lcsReset, msc1 -> smlc1 lcsRegistration]
      state: {smlc1.lmus.count: 3}
    question: With which operation does it tell the MSC?
    answer: lcsReset
    hints:
      - It is the first message after the restart.
      - P selects the previous message on the wire.

  - say: With one of the three gone, the SMLC falls back to the arc.
    do: [detach west, locate alice client=fleet]
    expect:
      flow: [msc1 -> smlc1 lcsDeregistration]
      value: {method: ta}

  - task: Get a position by time of arrival again, without the LMU in the west.
    hints:
      - Three LMUs must be in service. show map.lmus lists all that there are.
      - An LMU is switched on like any phone. Then ask for Alice's position again.
    forbid: [attach west, send]
    do: [attach east a1, locate alice client=fleet]
    expect:
      state: {alice.estimate.method: toa, west.attached: false}
    points: 2

  - question: Which shape has that estimate?
    answer: {show: alice.estimate.shape}
    hints:
      - It is no longer an arc. 5 shows it on the map.
      - show alice.estimate has it as a field.
