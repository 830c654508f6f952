// Package tck runs Gherkin scenarios in the dialect of the openCypher TCK
// against a server, over Bolt, with Neo4j's Go driver. It imports no part of
// graphd; its tests supply the server. README.md lists the steps and tags.
//
// A Scenario never changes once loaded. A Runner belongs to one goroutine.
// A step that the runner does not know fails its scenario: nothing is skipped.
package tck

import (
	"bytes"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	gherkin "github.com/cucumber/gherkin/go/v42"
	messages "github.com/cucumber/messages/go/v34"
)

// Feature is the scenarios of one file.
type Feature struct {
	Name      string // the file's name without its extension
	Scenarios []*Scenario
}

// Scenario is one case: a plain scenario, or one example row of an outline.
type Scenario struct {
	// ID is the feature's name, the number that opens the title (or else the
	// whole title) and the example row counted from 1: "Temporal2[6]#5".
	ID    string
	Title string
	Path  string
	Line  int64
	Tags  []string
	Steps []Step
}

// Step is one line of a scenario, without its keyword.
type Step struct {
	Text  string
	Doc   string     // the text between triple quotes under it
	Table [][]string // the table under it
}

// HasTag reports whether the scenario or its feature carries tag, such as "@extension".
func (s *Scenario) HasTag(tag string) bool { return slices.Contains(s.Tags, tag) }

// Load reads every feature file under dir.
func Load(dir string) ([]Feature, error) {
	var features []Feature
	err := filepath.WalkDir(dir, func(path string, _ fs.DirEntry, err error) error {
		if err != nil || filepath.Ext(path) != ".feature" {
			return err
		}
		feature, err := LoadFile(path)
		features = append(features, feature)
		return err
	})
	return features, err
}

// LoadFile reads one feature file and expands its outlines.
func LoadFile(path string) (Feature, error) {
	source, err := os.ReadFile(path)
	if err != nil {
		return Feature{}, err
	}
	return parseFeature(path, source)
}

var titleNumber = regexp.MustCompile(`^\[\d+\]`)

func parseFeature(path string, source []byte) (Feature, error) {
	ids := &messages.Incrementing{}
	document, err := gherkin.ParseGherkinDocument(bytes.NewReader(source), ids.NewId)
	if err != nil {
		return Feature{}, fmt.Errorf("%s: %w", path, err)
	}
	feature := Feature{Name: strings.TrimSuffix(filepath.Base(path), ".feature")}
	examples := map[string]int{} // rows seen so far, by outline
	for _, pickle := range gherkin.Pickles(*document, path, ids.NewId) {
		s := newScenario(pickle)
		if number := titleNumber.FindString(s.Title); number != "" {
			s.ID, s.Title = feature.Name+number, strings.TrimSpace(s.Title[len(number):])
		} else {
			s.ID = feature.Name + "[" + s.Title + "]"
		}
		if outline := pickle.AstNodeIds[0]; len(pickle.AstNodeIds) > 1 {
			examples[outline]++
			s.ID += fmt.Sprint("#", examples[outline])
		}
		feature.Scenarios = append(feature.Scenarios, s)
	}
	return feature, nil
}

func newScenario(pickle *messages.Pickle) *Scenario {
	s := &Scenario{Title: pickle.Name, Path: pickle.Uri, Line: pickle.Location.Line}
	for _, tag := range pickle.Tags {
		s.Tags = append(s.Tags, tag.Name)
	}
	for _, step := range pickle.Steps {
		s.Steps = append(s.Steps, newStep(step))
	}
	return s
}

func newStep(source *messages.PickleStep) Step {
	step := Step{Text: source.Text}
	if source.Argument == nil {
		return step
	}
	if doc := source.Argument.DocString; doc != nil {
		step.Doc = doc.Content
	}
	if table := source.Argument.DataTable; table != nil {
		for _, row := range table.Rows {
			cells := make([]string, len(row.Cells))
			for i, cell := range row.Cells {
				cells[i] = cell.Value
			}
			step.Table = append(step.Table, cells)
		}
	}
	return step
}
