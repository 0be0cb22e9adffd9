version: 1
title: Nice values
description: A job at nice -5 gets three times the CPU of one at nice 0.
policy: cfs
duration: 192
jobs:
  - { name: A, nice: -5 }
  - { name: B, nice: 0 }
notes:
  - at: 96
    text: The nice value sets the weight. Nice -5 weighs 3121 against 1024, so A runs 36 ms for B's 12. A's vruntime grows that much more slowly, and the bars stay level.
    mark: [A.nice, weight, max run]
