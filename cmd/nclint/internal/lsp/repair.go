package lsp

import (
	"context"
	"errors"
	"path/filepath"
	"strings"

	"github.com/sourcegraph/jsonrpc2"

	"nclint/checker"
	"nclint/cmd/nclint/internal/printable"
	"nclint/internal/wording"
)

// repairCommand does what nclint fix does. As a command, it searches only once
// it is chosen, in any editor. Its argument is the run that it was offered for.
const repairCommand = "nclint.fix"

func repairAction(r *run) codeAction {
	title := "look for changes that clear every error of " + printable.Text(filepath.Base(r.path)) + " (nclint fix)"
	return codeAction{Title: title, Kind: quickFix, Command: &command{title, repairCommand, []int{r.id}}}
}

func (s *server) execute(request *jsonrpc2.Request, params command) error {
	if params.Command != repairCommand || len(params.Arguments) != 1 {
		return &jsonrpc2.Error{Code: jsonrpc2.CodeInvalidParams, Message: "the only command is " + repairCommand + ", as a code action gives it"}
	}
	var offered *run
	for _, j := range s.jobs {
		if j.run.id == params.Arguments[0] {
			offered = j.run
		}
	}
	answer(s, request, func(ctx context.Context) (*struct{}, error) {
		outcome, err := s.repair(ctx, offered)
		if errors.Is(err, errStale) || errors.Is(err, context.Canceled) && ctx.Err() == nil {
			outcome, err = messageParams{severityWarning, "Nothing was changed, since the text was edited in the meantime."}, nil
		}
		if err == nil {
			s.tell(outcome)
		}
		return nil, err
	})
	return nil
}

func (s *server) tell(message messageParams) {
	s.sent(s.conn.Notify(s.ctx, "window/showMessage", message))
}

// repair has the editor make the changes, and says what they are.
func (s *server) repair(ctx context.Context, r *run) (outcome messageParams, err error) {
	if r == nil || r.await(ctx, r.finished) != nil || r.solved == nil {
		return outcome, errStale
	}
	s.tell(messageParams{severityInformation, "Looking for changes. An edit stops the search."})
	repair, err := r.solved.Repair(r.spec.Rules, checker.RepairOptions{Allow: s.Remedies})
	if err != nil {
		return outcome, err
	}
	if len(repair.Edits) == 0 {
		return outcomeOf(repair), nil
	}
	edit := r.workspaceEdit(repair.Edits, s.client)
	if edit == nil || r.ctx.Err() != nil || ctx.Err() != nil {
		return outcome, errStale
	}
	var result applyEditResult
	if err := s.conn.Call(ctx, "workspace/applyEdit", applyEditParams{"nclint fix", edit}, &result); err != nil {
		return outcome, err
	}
	if !result.Applied {
		return messageParams{severityWarning, "The editor did not make the changes."}, nil
	}
	return outcomeOf(repair), nil
}

func outcomeOf(repair *checker.Repair) messageParams {
	const mostListed = 5
	var made, byHand, sentences []string
	for _, step := range repair.Steps {
		if step.ByHand == "" {
			made = append(made, step.Message)
		} else {
			byHand = append(byHand, step.Message)
		}
	}
	kind := severityInformation
	if len(made) > 0 {
		sentences = append(sentences, "Made "+wording.Count(len(made), "change")+": "+wording.List(made, mostListed)+".")
	}
	if len(byHand) > 0 {
		kind, sentences = severityWarning, append(sentences, "To make by hand: "+wording.List(byHand, mostListed)+".")
	}
	if !repair.Complete {
		kind, sentences = severityWarning, append(sentences, "Some errors are left; nclint fix --allow can try more remedies.")
	}
	return messageParams{kind, printable.Text(strings.Join(sentences, " "))}
}
