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
    text: Newer kernels use Earliest Eligible Virtual Deadline First. Each bar runs from a job's vruntime to its deadline ◆, a slice away, or half of one at the start. C asks for the shortest slice, 4 ms, so it is due first.
    mark: [C.slice]
  - at: 4
    text: With another 4 ms slice, C is still due first, at 8. But it is past the line V, the mean vruntime, so it has had more than its share. That makes it not eligible, drawn ░, and B runs.
    mark: [C.slice, C.deadline]
