name: with-NAME
version: 0.1.0
description: eBASCO, after the stage NAME.
extends: ebasco
plugins: [./dist/index.js]
changes:
  - insert: { use: NAME, with: { factor: 1.5 } }
    before: cut-energy
