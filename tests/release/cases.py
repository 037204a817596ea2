"""The commands and calls that were recorded. The tests read them from the recordings."""

_PAPER = ["minmax", "stable", "stable-courses", "promote", "open-cheapest"]
_RULES = ["--seed 3", "--lower-score-first", "--unlisted-ineligible", "--seat-choiceless"]
_ALL = f"--pricing every-seat --costs linear {' '.join(_RULES)}"
_COSTS = ["sheet", "unit", "median:10", "linear", "exponential:3"]
_STABLE = "--method stable"
_TWO_COSTS = "--pricing every-seat --costs median:10"
_LAYOUTS = {
    "survey": "columns",
    "across": "grid-across",
    "one-cell": "one-cell",
    "rows": "rows",
    "people": "people",
}
_CORRECTED = [
    *(f"{name}.csv courses.csv marks.csv --layout {name}={layout}" + " --best across=low" * (name == "across")
      for name, layout in _LAYOUTS.items()),
    "grid.csv courses.csv --layout grid --best low",
    "grid.csv courses.csv --best grid=high",
    "bare.csv courses.csv --header-row 0",
    "titled.csv courses.csv --header-row titled=2",
    "survey.csv courses.csv marks.csv --role marks=ignore",
    "survey.csv courses.csv lists.csv --role survey=choices --role courses=courses --role lists=rankings",
    "survey.csv courses.csv two-marks.csv --role two-marks=marks --column two-marks:Spring=score "
    "--column two-marks:B=skip",
    "survey.csv courses.csv fixed.csv --role fixed=pins --header-row fixed=1 --column fixed:A1=id "
    "--column fixed:A2=course --column fixed:A3=rule --column fixed:A4=reason",
    "survey.csv rooms.csv --role rooms=courses --column rooms:K1=id --column rooms:K2=name --column rooms:K3=limit "
    "--column rooms:K4=cost --column rooms:K5=capacity",
    "coded.csv courses.csv --column Q1=id --column Q2=name --column Q3=score --column Q4=choice --column Q5=choice "
    "--column Q6=skip --column Q7=time --column Q8=keep",
    "rows.csv courses.csv --column Rank=rank",
    "cp1250.csv courses.csv --encoding cp1250",
    "no-courses.xlsx --courses-from-choices",
]  # fmt: skip
_AS_JSON = [
    "solve standard.xlsx",
    *(f"solve standard.xlsx --method {method}" for method in ["minsum", "ilp", "ilp-paper", *_PAPER]),
    *(f"solve no-capacities.xlsx --method {method}" for method in ["minsum", *_PAPER]),
    *(f"solve tight-limits.xlsx --method {method}" for method in ["minsum", "minmax", "promote"]),
    f"solve standard.xlsx --method primal-dual {_TWO_COSTS}",
    *(f"solve standard.xlsx --pricing {p} --costs {c}" for p in ("every-seat", "extra-seats") for c in _COSTS),
    "solve standard.xlsx --pricing every-seat --costs exponential:999 --method minmax",
    *(f"solve standard.xlsx {rule} --method {method}" for rule in _RULES for method in ("minsum", "stable")),
    "solve standard.xlsx --time-limit 20",
    *(f"solve standard.xlsx --budget {amount}" for amount in ("0", "250.5", "5000")),
    *(f"solve standard.xlsx --method {method} --budget 300" for method in ("budget", "ilp")),
    *(f"solve standard.xlsx --round-two{rule} --method {method}"
      for rule in ("", " --round-rule keep", " --round-rule no-worse") for method in ("minsum", "minmax")),
    *(f"solve standard.xlsx --published {name} --method minmax"
      for name in ("results-stable.xlsx", "project.ccq", "allocation.csv")),
    "solve project.ccq",
    "solve project.ccq --round-two --method minmax",
    f"solve project.ccq late.csv {_STABLE}",
    "solve results-rules.xlsx --method minmax",
    "solve survey.csv courses.csv marks.csv",
    *(f"solve {files} {_STABLE}" for files in _CORRECTED),
    *(f"solve courses-needed.{kind} --method {m}" for kind in ("ccq", "xlsx") for m in ("minsum", "stable")),
    "compare standard.xlsx",
    "compare standard.xlsx --budget 300 --time-limit 20 --bounds",
    f"compare standard.xlsx --methods ilp,primal-dual,promote --bounds {_TWO_COSTS}",
    f"compare standard.xlsx --methods minmax,stable {_ALL}",
    "check standard.xlsx elsewhere.csv",
    "check standard.xlsx --allocation elsewhere.csv --course-column Draft",
    f"check standard.xlsx elsewhere.csv {_ALL}",
    "check results.xlsx",
    "check standard.xlsx allocation.csv",
]  # fmt: skip
COMMANDS = [
    *(f"{line} --format json" for line in _AS_JSON),
    *(f"{line} --format {form}" for form in ("csv", "summary") for line in (
        "solve standard.xlsx", f"solve standard.xlsx {_STABLE}", "compare standard.xlsx",
        "compare standard.xlsx --methods minmax,stable", "check standard.xlsx elsewhere.csv")),
    *(f"{line} --out out.{kind}" for kind in ("xlsx", "csv", "ccq") for line in (
        "solve standard.xlsx --method minmax", "check standard.xlsx elsewhere.csv")),
    "solve standard.xlsx --out out.csv",
    "solve standard.xlsx --out out.ccq",
    "solve standard.xlsx --round-two --method minmax --out out.xlsx",
    "solve courses-needed.ccq --method minmax --out out.csv",
    "compare standard.xlsx --methods minmax,stable,promote --out out.xlsx",
    *(f"model standard.xlsx{flags} --out out.{kind}" for kind in ("lp", "mps")
      for flags in ("", " --paper", " --relax", " --paper --relax")),
    f"model standard.xlsx {_ALL} --out out.lp",
    "generate --students 12 --courses 4 --choices 2 --seed 5 --out out.xlsx",
    "template --out out.xlsx",
    "--version",
    "--help",
    "solve missing.xlsx",
    "solve unknown-course.xlsx --format json",
    "solve no-courses.xlsx",
    "solve standard.xlsx --method fastest",
    "solve standard.xlsx --costs dear",
    "solve standard.xlsx --time-limit 0",
    "solve standard.xlsx --method stable --budget 5",
    "solve standard.xlsx --out standard.xlsx",
    "solve standard.xlsx --method primal-dual",
]  # fmt: skip
CALLS = [
    (["standard.xlsx"], {}),
    (["standard.xlsx"], {"method": "stable", "seed": 3}),
    (["standard.xlsx"], {"method": "minmax", "pricing": "every-seat", "costs": "linear", "time_limit": 20}),
    (["standard.xlsx"], {"method": "budget", "budget": 300}),
    (["survey.csv", "courses.csv", "marks.csv"], {"method": "promote"}),
    (["project.ccq"], {"method": "minmax"}),
    (["results-rules.xlsx"], {"method": "minmax"}),
    (["courses-needed.ccq"], {"method": "minmax"}),
    (["courses-needed.xlsx"], {"method": "minmax"}),
]
