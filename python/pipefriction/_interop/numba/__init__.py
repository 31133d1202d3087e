"""The library inside @njit.

Every compiled function, `Model` and `Pipes` is the same thing there: the address of its resolved
options, and its prepared geometry. Every call goes to the core, by the name of its operation.
"""
