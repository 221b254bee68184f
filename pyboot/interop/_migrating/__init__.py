"""``migrate``: record a script in R, translate it with what that showed, and prove the port."""
