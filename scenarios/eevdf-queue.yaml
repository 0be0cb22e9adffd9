version: 1
title: Inside EEVDF
description: Of the jobs that are not ahead of their share, the earliest deadline runs.
policy: eevdf
duration: 120
jobs:
  - { name: A, slice: 24 }
  - { name: B, slice: 16 }
  - { name: C, slice: 4 }
