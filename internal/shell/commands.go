package shell

import (
	"context"
	"fmt"
	"os"
	"slices"
	"strings"
	"unicode"
)

// maxSources bounds the nesting of :source, as a file may name itself.
const maxSources = 64

type command struct {
	name, argument, help string
	run                  func(s *Shell, ctx context.Context, argument string) error
}

func commands() []command {
	return []command{
		{":access-mode", "[read|write]", "Show or set the access mode", (*Shell).accessMode},
		{":begin", "", "Open a transaction", (*Shell).begin},
		{":commit", "", "Commit the open transaction", (*Shell).commit},
		{":exit", "", "Leave the shell", (*Shell).exit},
		{":help", "[command]", "Show this list", (*Shell).help},
		{":history", "[clear]", "List or forget the statements that were typed", (*Shell).showHistory},
		{":impersonate", "[user]", "Act as another user, or as yourself again", (*Shell).impersonate},
		{":param", "[{a: 1} | a => 1 | list | clear]", "Set, list or clear the parameters", (*Shell).param},
		{":params", "[list | clear]", "The same", (*Shell).param},
		{":quit", "", "Leave the shell", (*Shell).exit},
		{":rollback", "", "Roll back the open transaction", (*Shell).rollback},
		{":source", "file", "Run the statements in a file", (*Shell).source},
		{":use", "[database]", "Change to a database, or to the home database", (*Shell).use},
	}
}

func (s *Shell) command(ctx context.Context, line string) error {
	name, argument := line, ""
	if space := strings.IndexFunc(line, unicode.IsSpace); space >= 0 {
		name, argument = line[:space], strings.TrimSpace(line[space:])
	}
	all := commands()
	i := slices.IndexFunc(all, func(c command) bool { return strings.EqualFold(c.name, name) })
	switch {
	case i < 0:
		return complaint("Could not find command " + name + ", use :help to see available commands")
	case all[i].argument == "" && argument != "":
		return complaint("Incorrect number of arguments.\nUsage: " + name)
	}
	return all[i].run(s, ctx, argument)
}

func (*Shell) exit(context.Context, string) error { return errExit }

func (s *Shell) help(_ context.Context, topic string) error {
	for _, c := range commands() {
		if strings.HasPrefix(c.name[1:], strings.TrimPrefix(topic, ":")) {
			fmt.Fprintf(s.out, "  %-42s%s\n", c.name+" "+c.argument, c.help)
		}
	}
	fmt.Fprintln(s.out, "\nA Cypher statement ends with a semicolon.")
	return nil
}

func (s *Shell) begin(ctx context.Context, _ string) (err error) {
	if s.tx != nil {
		return complaint("There is already an open transaction")
	}
	s.tx, err = s.session.BeginTransaction(ctx)
	return err
}

func (s *Shell) commit(ctx context.Context, _ string) error {
	if s.tx == nil {
		return complaint("There is no open transaction to commit")
	}
	defer func() { s.tx = nil }()
	return s.tx.Commit(ctx)
}

func (s *Shell) rollback(ctx context.Context, _ string) error {
	if s.tx == nil {
		return complaint("There is no open transaction to rollback")
	}
	defer func() { s.tx = nil }()
	return s.tx.Rollback(ctx)
}

// reconfigure changes what a session is opened with. On a terminal a change that fails is undone.
func (s *Shell) reconfigure(ctx context.Context, what string, change func()) error {
	if s.tx != nil {
		return complaint("There is an open transaction. You need to close it before you can " + what + ".")
	}
	before := s.Config
	change()
	err := s.reopen(ctx)
	if err != nil && s.history != nil && s.sourcing == 0 {
		s.Config = before
		_ = s.reopen(ctx) // the next statement reports it, if this fails too
	}
	return err
}

func (s *Shell) use(ctx context.Context, database string) error {
	return s.reconfigure(ctx, "switch database", func() { s.Database = unquote(database) })
}

func (s *Shell) impersonate(ctx context.Context, user string) error {
	return s.reconfigure(ctx, "impersonate", func() { s.Impersonate = unquote(user) })
}

func (s *Shell) accessMode(ctx context.Context, mode string) error {
	switch mode = strings.ToLower(mode); mode {
	case "":
		fmt.Fprintln(s.out, "Access mode", map[bool]string{true: "read", false: "write"}[s.ReadOnly])
		return nil
	case "read", "write":
		return s.reconfigure(ctx, "change the access mode", func() { s.ReadOnly = mode == "read" })
	}
	return complaint("Unknown access mode " + mode + ": it is read or write")
}

func (s *Shell) source(ctx context.Context, path string) error {
	if s.sourcing == maxSources {
		return fmt.Errorf(":source is nested more than %d deep", maxSources)
	}
	file, err := os.Open(path)
	if err != nil {
		return complaint("Cannot find file: '" + path + "'")
	}
	defer file.Close()
	s.sourcing++
	defer func() { s.sourcing-- }()
	return s.script(ctx, file)
}

// unquote takes the backticks off a name that has them.
func unquote(name string) string {
	if len(name) >= 2 && name[0] == '`' && name[len(name)-1] == '`' {
		return strings.ReplaceAll(name[1:len(name)-1], "``", "`")
	}
	return name
}
