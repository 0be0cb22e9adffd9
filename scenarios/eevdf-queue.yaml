version: 1
title: Inside EEVDF
description: Of the jobs that are not ahead of their share, the earliest deadline runs.
policy: eevdf
duration: 120
jobs:
  - { name: A, slice: 24 }
  - { name: B, slice: 20 }
  - { name: C, slice: 4 }
notes:
  - at: 0
    text: Newer kernels use EEVDF. Each bar runs from a job's vruntime to its deadline, ◆. C asks for the shortest slice, 4 ms, so it is due first. A new job's first deadline is half a slice away.
    mark: [C.slice]
  - at: 4
    text: The line is V, the mean vruntime. C is still due first, at 8, but it is ahead of V. That makes it not eligible, so B runs.
    mark: [C.deadline]
