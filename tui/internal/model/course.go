package model

import (
	"bytes"
	"cmp"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"coresim/internal/drive/coursework"
	"coresim/internal/drive/scenario"
	"coresim/internal/input"
	"coresim/internal/kernel/tree"
	"coresim/labs"
)

// maxCourse is the most files of a folder that are read.
const maxCourse = 200

// Course is labs in the order in which they are to be taken.
type Course struct {
	Folder string // empty for the built-in labs
	Labs   []*LabFile
}

// LabFile is a lab that has been read.
type LabFile struct {
	*scenario.Scenario // has only its File if there is an Err
	Text               []byte
	Work               *coursework.Work // if the file is a handout, or saved work
	Err                error
}

func parseLab(file string, text []byte) *LabFile {
	work, s, err := coursework.Parse(file, text, scenario.Options{})
	return &LabFile{cmp.Or(s, &scenario.Scenario{File: file}), text, work, err}
}

// Key tells the lab from all others: a built-in one by its name, and a file by its whole path.
func (l *LabFile) Key() string {
	if text, builtin := labs.Text(l.Name()); builtin && bytes.Equal(text, l.Text) {
		return l.Name()
	}
	path, _ := filepath.Abs(l.File)
	return cmp.Or(path, l.File)
}

// BuiltinCourse returns the labs that come with the program.
func BuiltinCourse() *Course {
	return &Course{Labs: input.Each(labs.Names(), builtinLab)}
}

func builtinLab(name string) *LabFile {
	text, _ := labs.Text(name)
	return parseLab(name+".yaml", text)
}

// ReadLab reads a file, or else the built-in lab of that name.
func ReadLab(name string) (*LabFile, error) {
	var lab *LabFile
	switch info, err := os.Stat(name); {
	case err == nil && info.Mode().IsRegular():
		text, err := input.ReadFile(name, input.MaxYAMLSize)
		if err != nil {
			return nil, err
		}
		lab = parseLab(name, text)
	case slices.Contains(labs.Names(), strings.ToLower(name)):
		lab = builtinLab(strings.ToLower(name))
	case err == nil: // a pipe would hold up the screen
		return nil, fmt.Errorf("%q is not a plain file", name)
	default:
		return nil, fmt.Errorf("there is no lab, file or folder %q%s", name, tree.Hint(name, labs.Names()))
	}
	return lab, lab.Err
}

var number = regexp.MustCompile(`\d+`)

// sortKey puts lab2 before lab10.
func sortKey(name string) string {
	return number.ReplaceAllStringFunc(tree.FoldName(name), func(digits string) string { return fmt.Sprintf("%020s", digits) })
}

// ReadCourse reads the labs of a folder, in the order of their names. It passes over the networks that they
// use. A lab that cannot be read stays in the list, with its error.
func ReadCourse(folder string) (*Course, error) {
	entries, err := os.ReadDir(folder)
	if err != nil {
		return nil, err
	}
	entries = slices.DeleteFunc(entries, func(e os.DirEntry) bool {
		extension := strings.ToLower(filepath.Ext(e.Name()))
		return extension != ".yaml" && extension != ".yml" || e.Name()[0] == '.' || e.IsDir()
	})
	if len(entries) > maxCourse {
		return nil, fmt.Errorf("%q has more than the limit of %d labs", folder, maxCourse)
	}
	slices.SortStableFunc(entries, func(a, b os.DirEntry) int { return strings.Compare(sortKey(a.Name()), sortKey(b.Name())) })
	course := &Course{Folder: folder}
	for _, e := range entries {
		path := filepath.Join(folder, e.Name())
		lab, err := ReadLab(path)
		if lab == nil {
			lab = &LabFile{Scenario: &scenario.Scenario{File: path}, Err: err}
		}
		if err == nil || mayBeLab(lab.Text) {
			course.Labs = append(course.Labs, lab)
		}
	}
	if len(course.Labs) == 0 {
		return nil, fmt.Errorf("%q has no lab; a course is a folder of scenario files that end in .yaml", folder)
	}
	return course, nil
}

// mayBeLab reports whether a file that cannot be read as a lab could be meant as one.
func mayBeLab(text []byte) bool {
	root, isYAML := new(input.Problems).YAML(text)
	return !isYAML || root.IsNull() || scenario.Recognise(text)
}

// Index returns the place of the lab that has a key, or -1.
func (c *Course) Index(key string) int {
	return slices.IndexFunc(c.Labs, func(l *LabFile) bool { return l.Key() == key })
}
