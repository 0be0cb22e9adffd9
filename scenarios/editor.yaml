version: 1
title: An editor among hogs
description: Under the book's CFS, a job that needs little CPU still waits its turn.
policy: cfs
duration: 400
jobs:
  - { name: A }
  - { name: B }
  - { name: C }
  - { name: editor, run: 1, sleep: 21 }
notes:
  - at: 60
    text: The editor needs just 1 ms for each keypress. But it earns no credit while asleep and cuts no slice short, so it has waited up to 36 ms.
    mark: [editor.max run, editor.max wait]
