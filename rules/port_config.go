package rules

import "nclint/checker"

func portConfig() checker.Rule { return checker.Rule{Name: "port-config"} }
