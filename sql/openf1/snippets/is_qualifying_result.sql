/*
description: >-
  Whether a result has the look of qualifying. It decides which table quarantines a row that names no session, so that
  only one does.
arguments: [duration, q1]
*/
coalesce({{ duration }} like '[%' or {{ q1 }} <> '', false)
