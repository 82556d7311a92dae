// The schema of an nclint config, and of the head of a policy. CUE files import
// it as "nclint.dev/config". The attributes are those of the spec's schema.
package config

// The settings for the specs in a folder and below it. Paths and globs are relative to that folder.
#Config: {
	// The JSON Schema that an editor checks this file against.
	$schema?: string
	// The version of the config format.
	version?: 1 @expect("1")
	// Globs of further files that are specs.
	include?: [...string] @example(#"["networks/*.xml"]"#)
	// Globs of files and folders that are never checked.
	exclude?: [...string] @example(#"["drafts"]"#)
	// The one method that bounds must be proved by. The default is best.
	method?: #Method
	// CUE files that each add a rule.
	policies?: [...string] @example("[policies/max-hops.cue]") @names(files)
	// The severity and options of rules and policies, by name.
	rules?: {[string]: #Rule} @example("{missing-budget: warning}") @names(rules)
	// Other settings for some paths. A later one wins.
	overrides?: [...#Override] @example("[{paths: [lab], rules: {utilization: off}}]")
}

// Settings that hold for some paths only.
#Override: {
	// Globs of the files and folders that the settings are for.
	paths!: [string, ...string] @example("[lab]")
	// The one method that bounds must be proved by.
	method?: #Method
	// The severity and options of rules and policies, by name.
	rules?: {[string]: #Rule} @example("{utilization: off}") @names(rules)
}

// A severity, or a severity and options.
#Rule: {
	// How much the rule's findings matter.
	severity?: #Severity
	// For utilization: the highest load that passes, as 0.8 or 80%.
	max?: >0 & <=1 | =~"^(100([.]0+)?|[1-9][0-9]?([.][0-9]+)?|0[.][0-9]*[1-9][0-9]*) ?%$" @expect("a fraction such as 0.8 or a percentage such as 80%, above 0 and at most 100%") @example("80%")
	// For stability-margin: the factor by which all rates must be able to grow.
	factor?: >=1 & <=1e9 @expect("a number from 1 to 1e9") @example("1.5")
} | #Severity @expect("off, info, warning, error, or a mapping with severity and options") @example("warning")

// How much a finding matters. A rule that is off does not run.
#Severity: "off" | "info" | "warning" | "error"

// A way to bound a network. Best takes the least bound of all others.
#Method: "best" | "sd" | "td" | "ag" | "2s" | "coupled" | "path" | "tfa" | "lp"

// What a policy says of itself, in its field policy.
#Policy: {
	// The name by which configs and ignores know the policy.
	name!: =~"^[a-zA-Z][a-zA-Z0-9_./-]*$" @expect("letters, digits and hyphens, starting with a letter") @example(#""max-hops""#)
	// What the policy requires, in a few words.
	message!: !="" @expect("some text") @example(#""no path is longer than 5 hops""#)
	// How much its findings matter. The default is error.
	severity?: #Severity
	// What to change if it is broken.
	help?: string
}
