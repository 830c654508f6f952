package main

import (
	"os"
	"regexp"
	"slices"
	"strings"

	"github.com/alecthomas/kong"
)

// adminFlags are neo4j-admin's options for what graphd always does, or has no need of.
type adminFlags struct {
	AdditionalConfig          string   `hidden:"" env:"-"`
	AutoSkipSubsequentHeaders bool     `hidden:"" env:"-"`
	ExpandCommands            bool     `hidden:"" env:"-"`
	Format                    string   `hidden:"" env:"-"`
	HighParallelIO            string   `hidden:"" env:"-" name:"high-parallel-io"`
	InputType                 string   `hidden:"" env:"-" default:"csv"`
	MaxOffHeapMemory          string   `hidden:"" env:"-"`
	MultilineFields           anyValue `hidden:"" env:"-"`
	MultilineFieldsFormat     string   `hidden:"" env:"-"`
	NormalizeTypes            bool     `hidden:"" env:"-"`
	ReadBufferSize            byteSize `hidden:"" env:"-"`
	SkipBadEntriesLogging     bool     `hidden:"" env:"-"`
	Strict                    bool     `hidden:"" env:"-"`
	Threads                   int      `hidden:"" env:"-"`
	Verbose                   bool     `hidden:"" env:"-"`
}

// anyValue is a flag that stands alone, or has any text after its equals sign.
type anyValue bool

// IsBool tells kong that the next argument is not the value.
func (anyValue) IsBool() bool { return true }

// Decode drops the value.
func (anyValue) Decode(ctx *kong.DecodeContext) error {
	if ctx.Scan.Peek().Type == kong.FlagValueToken {
		ctx.Scan.Pop()
	}
	return nil
}

// importArguments rewrites what only neo4j-admin's parser takes: @file, a boolean as an argument
// of its own, several groups of files after one flag, and the word full before a database's name.
func importArguments(args []string) (rewritten []string) {
	var flag string // the last one, while arguments may still belong to it
	var names []int // the places of the arguments that belong to no flag
	hasValue := false
	for _, arg := range expandFiles(args, nil) {
		isBool := strings.EqualFold(arg, "true") || strings.EqualFold(arg, "false")
		switch {
		case strings.HasPrefix(arg, "--"):
			flag, _, hasValue = strings.Cut(arg, "=")
		case flag != "" && !hasValue && isBool && isSwitch(flag):
			rewritten[len(rewritten)-1], flag = flag+"="+strings.ToLower(arg), ""
			continue
		case flag != "" && !hasValue && !isSwitch(flag):
			hasValue = true
		case (flag == "--nodes" || flag == "--relationships") && namesFiles(arg):
			arg = flag + "=" + arg
		default:
			names, flag = append(names, len(rewritten)), ""
		}
		rewritten = append(rewritten, arg)
	}
	if len(names) == 2 && names[0] == 0 && rewritten[0] == "full" {
		return rewritten[1:]
	}
	return rewritten
}

func isSwitch(flag string) bool {
	return slices.ContainsFunc(kong.Must(&importCommand{}, defaults()).Model.Flags, func(f *kong.Flag) bool {
		return "--"+f.Name == flag && f.IsBool()
	})
}

// namesFiles reports whether an argument is a group of files, and not the name of a database.
func namesFiles(arg string) bool {
	info, err := os.Stat(arg)
	return strings.ContainsAny(arg, `=,/\*`) || err == nil && !info.IsDir()
}

// fileArgument is a comment, a quoted argument or a bare one.
var fileArgument = regexp.MustCompile(`#.*|"((?:[^"\\\n]|\\.)*)"|'((?:[^'\\\n]|\\.)*)'|([^\s#]+)`)

// expandFiles replaces @file by the arguments in the file. As in neo4j-admin, @@ stands for @, and
// a file that cannot be read stays an argument.
func expandFiles(args, open []string) (expanded []string) {
	unescape := strings.NewReplacer(`\\`, `\`, `\"`, `"`, `\'`, `'`, `\t`, "\t")
	for _, arg := range args {
		path, isFile := strings.CutPrefix(arg, "@")
		if !isFile || strings.HasPrefix(path, "@") {
			expanded = append(expanded, path)
			continue
		}
		text, err := os.ReadFile(path)
		if err != nil || slices.Contains(open, path) {
			expanded = append(expanded, arg)
			continue
		}
		var inner []string
		for _, match := range fileArgument.FindAllStringSubmatch(string(text), -1) {
			if match[0][0] != '#' {
				inner = append(inner, unescape.Replace(match[1]+match[2])+match[3])
			}
		}
		expanded = append(expanded, expandFiles(inner, append(open, path))...)
	}
	return expanded
}
