"""The five papers."""

KIM_OKA_ESTRADA_PERRON = (
    "Kim, D., Oka, T., Estrada, F. and Perron, P. (2017). Inference related to common breaks in "
    "a multivariate system with joined segmented trends with applications to global and "
    "hemispheric temperatures. Working paper."
)
PRETIS_SCHNEIDER_SMERDON_HENDRY = (
    "Pretis, F., Schneider, L., Smerdon, J. E. and Hendry, D. F. (2016). Detecting volcanic "
    "eruptions in temperature reconstructions by designed break-indicator saturation. Journal of "
    "Economic Surveys."
)
VOGELSANG = (
    "Vogelsang, T. J. (1999). Testing for a shift in trend when serial correlation is of unknown "
    "form. Working paper, Cornell University."
)
PERRON_YAMAMOTO_ZHOU = (
    "Perron, P., Yamamoto, Y. and Zhou, J. (2020). Testing jointly for structural changes in the "
    "error variance and coefficients of a linear regression model. Quantitative Economics."
)
VOGELSANG_NAWAZ = (
    "Vogelsang, T. J. and Nawaz, N. (2016). Estimation and inference of linear trend slope ratios "
    "with an application to global temperature data. Journal of Time Series Analysis."
)
