package main

import (
	"fmt"
	"slices"

	"github.com/spf13/cobra"

	"nclint/checker"
	"nclint/internal/wording"
)

// A choice is the value of a flag that takes one of a few words.
type choice[T ~string] struct {
	value   *T
	allowed []T
}

// newChoice sets value to the first word, which is the default.
func newChoice[T ~string](value *T, allowed ...T) choice[T] {
	*value = allowed[0]
	return choice[T]{value, allowed}
}

func (c choice[T]) String() string { return string(*c.value) }
func (c choice[T]) Type() string   { return "string" }

func (c choice[T]) Set(word string) error {
	if !slices.Contains(c.allowed, T(word)) {
		return fmt.Errorf("choose %s", oneOf(c.allowed))
	}
	*c.value = T(word)
	return nil
}

// choiceFlag adds a flag that takes one of a few words, the first by default.
func choiceFlag[T ~string](cmd *cobra.Command, value *T, name, usage string, allowed ...T) {
	cmd.Flags().Var(newChoice(value, allowed...), name, usage+": "+oneOf(allowed))
	completeChoices(cmd, name, allowed...)
}

// methodFlag adds --method, which leaves value empty unless it is given.
func methodFlag(cmd *cobra.Command, value *checker.Method) {
	methods := checker.Methods()
	cmd.Flags().Var(choice[checker.Method]{value, methods}, "method",
		"the method to use alone: "+oneOf(methods)+" (default: the config's, or best)")
	completeChoices(cmd, "method", methods...)
}

// stdinNameFlag is for every command that takes - for a file.
func (a *app) stdinNameFlag(cmd *cobra.Command) {
	cmd.Flags().StringVar(&a.stdinName, "stdin-filename", "", "read standard input as if it were `FILE`")
}

func completeChoices[T ~string](cmd *cobra.Command, flag string, allowed ...T) {
	cobra.CheckErr(cmd.RegisterFlagCompletionFunc(flag, cobra.FixedCompletions(words(allowed), cobra.ShellCompDirectiveNoFileComp)))
}

func words[T ~string](values []T) []string {
	list := make([]string, len(values))
	for k, value := range values {
		list[k] = string(value)
	}
	return list
}

func oneOf[T ~string](values []T) string { return wording.Join(words(values), "or") }

// arguments accepts from least to most arguments, and otherwise shows the usage.
func arguments(least, most int) cobra.PositionalArgs {
	return func(cmd *cobra.Command, args []string) error {
		switch {
		case len(args) < least:
			return usageError(cmd, fmt.Errorf("too few arguments for %q", cmd.Use))
		case len(args) > most:
			return usageError(cmd, fmt.Errorf("too many arguments for %q", cmd.Use))
		default:
			return nil
		}
	}
}

func usageError(cmd *cobra.Command, err error) error {
	return fmt.Errorf("%w; see %s --help", err, cmd.CommandPath())
}
