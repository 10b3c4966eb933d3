"""The noise that every test and interval is judged against.

`fit_noise` is the way in. `slow` allows for swings over decades, by weighing the `family` of
models with the filter in `kalman`, and `stacks` does so for several series. `short` is the papers'
own treatment. `persistence` says how slowly residuals forget.
"""
