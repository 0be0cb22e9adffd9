version: 1
title: A renice
description: A new weight changes the shares from now on, and leaves the past alone.
policy: cfs
duration: 288
jobs:
  - { name: A }
  - { name: B }
events:
  - { at: 48, job: B, nice: 5 }
notes:
  - at: 144
    text: At the ~ mark B went to nice 5. It kept its vruntime, but its share fell from a half to 24.7%, and its slices with it.
    mark: [B.nice, B.share]
