"""What to use in Python for R's functions that have no translation. docs/migrate.md lists these."""

_BY_SUBSTITUTE = {
    "statsmodels' mixedlm": "lmer lme",
    "statsmodels' GLMGam, or pyGAM": "gam bam",
    "statsmodels' ARIMA": "Arima",
    "statsmodels' MNLogit": "multinom",
    "statsmodels' quantreg": "rq",
    "statsmodels' GEE": "geeglm",
    "scikit-misc's loess": "loess",
    "SciPy's make_smoothing_spline": "smooth.spline",
    "scipy.optimize.minimize": "optim nlm nlminb",
    "scipy.stats.ansari": "ansari.test",
    "scikit-learn's roc_auc_score": "roc auc",
    "scikit-learn's trees": "tree rpart randomForest",
    "scikit-learn's ElasticNet": "glmnet cv.glmnet",
    "pandas": "data.table as.data.table fread merge melt dcast pivot_longer pivot_wider",
}
SUBSTITUTES = {name: python for python, names in _BY_SUBSTITUTE.items() for name in names.split()}
