version: 1
title: An editor on Linux
description: Linux's CFS lets a waking editor cut in; under EEVDF it may have to queue.
policy: [linux-cfs, eevdf]
duration: 400
jobs:
  - { name: A }
  - { name: B }
  - { name: C }
  - { name: editor, run: 1, sleep: 21 }
notes:
  - at: 102
    text: Linux's CFS gives a sleeper credit, so the editor's longest wait is 0 ms. EEVDF has no such bonus. The editor queues by its deadline, and has waited up to 12.
    mark: [editor.max wait]
