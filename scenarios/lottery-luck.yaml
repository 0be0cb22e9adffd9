version: 1
title: The luck of the draw
description: A lottery is rough in a short run and fair in a long one.
policy: lottery
duration: 640
speed: 40
jobs:
  - { name: A, tickets: 75 }
  - { name: B, tickets: 25 }
notes:
  - at: 0
    text: Tickets stand for a share of the CPU. A holds 75 and B holds 25, and each turn goes to the holder of a ticket drawn at random.
    mark: [tickets]
  - at: 20
    text: After 20 draws A has won 55%, far from its 75%. Short runs are luck.
    mark: [time, A.got, A.chance]
  - at: 600
    text: After 600 draws it has won 74%. It is more ms off than before, but that is an ever smaller part of the run. A lottery is fair only on average.
    mark: [time, A.got]
