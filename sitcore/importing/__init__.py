"""From files to a scenario, in `landscape`, or to catches.

Every file takes the same way: `readers` → `grid` → `tables` → `columns` → `patches`, `links` or
`catches`. Each step reads single cells through `values`.
"""
