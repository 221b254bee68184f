"""``in_r``: R code as a part of a Python program."""

#   api -> workers, notebook -> link (link.R) -> console
#                                             -> outgoing -> incoming (is_data.R) -> gaps
