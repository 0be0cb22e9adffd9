version: 1
title: Nice does nothing across groups
description: A job at nice 19 still gets half the CPU, if its rival is in another group.
policy: eevdf
duration: 600
speed: 100
groups:
  - { name: left }
  - { name: right }
jobs:
  - { name: A, group: left, nice: 19 }
  - { name: B, group: right }
  - { name: C, group: left, arrive: 200 }
notes:
  - at: 0
    text: A and B run in two terminals, which Linux's autogroup can make two groups. A has nice 19, and so a weight of 15 against B's 1024.
    mark: [A.nice, A.weight, B.weight]
  - at: 120
    text: Yet A gets 50% of the CPU. A weight counts only inside its group, and A has no rival there. Press i for the arithmetic.
    mark: [A.share]
  - at: 200
    text: C joins A's group, and now nice matters. A falls to 0.7%, and B keeps its 50%. To give B more, select a group and press [ or ].
    mark: [A.share, B.share]
