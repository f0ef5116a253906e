# Work on a lab. "coresim FILE" goes on with it. Hand it in as it is: edited work earns nothing.
work: 1
title: No service abroad
student: alice
seed: 735577802
moves:
  - do: attach alice x1
  - do: attach bob x1
  - answer: roaming not allowed
  - next
  - do: route list
  - do: "set bob roaming=true"
  - do: attach bob x1
  - next
  - answer: a
  - answer: vlr9
help:
  1:
    hints: 1
    wrong: 0
    shown: false
    solve: false
  3:
    hints: 0
    wrong: 1
    shown: false
    solve: false
check: "e7317a5ee4a8e76fa4f8"
lab: |
  N1d3uqsVVOerzgfy3kfxz7ksp8/qPd9+1xvcFaIM1rsucKhInbvXgvTAJRwnbe9mRkSfSWHd
  ++99FHY30wsUvXEzjMVpm62g0/i2+08B4cTXy/ugPhmb09GmjlAC/sXr7348VTjrftsvJQov
  94LfkOFPegMp0D6CI6kP6mlv69Azm85eqdsEe8+yXY8liv+odCXRZwGq+AkprZyuLDIiedEf
  CZRfMFrytG9yORLwmuitqmSmahNHaCyvnT0kHbzoEMiWOh4MU7kKdTGIhAA6jZbzKm1H8eT2
  25U4tXGtGHVsoNPrs9W5z1/LU4T1l00YWcCaDkBl/ry5Vf9sIBo3Tsc553/KF43X/SISe1uR
  CjtIZgT56vjgBBYsUHDU/84glXStpC7GO5+FPhoGFvEDD2ZzQ0fCCOn5R+lPd2RhG017YfAH
  aSx7lIZQ0XXJ0J1cBKkoK/xbSjxl+lLKsCQVtN+0ui16s96vwI/UCr5k2/lIBpW3WslVctgN
  3WE=
