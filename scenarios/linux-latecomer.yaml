version: 1
title: A latecomer on Linux
description: The book's CFS, Linux's CFS and EEVDF each place a new job in their own way.
policy: [cfs, linux-cfs, eevdf]
duration: 200
jobs:
  - { name: A }
  - { name: B }
  - { name: C, arrive: 101 }
notes:
  - at: 101
    text: C joins. The book starts it at the lowest vruntime, and EEVDF at the mean. Linux's CFS starts it a slice above its own lowest, so that it waits.
    mark: [why]
  - at: 150
    text: C first ran after 35 ms under the book's CFS, 31 under Linux's, and 3 under EEVDF.
    mark: [C.response]
