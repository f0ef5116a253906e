package coursework

import (
	"bytes"
	"cmp"
	"compress/flate"
	"context"
	"crypto/aes"
	"crypto/cipher"
	"crypto/sha256"
	"encoding/base64"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"coresim/internal/drive/scenario"
	"coresim/internal/input"
	"coresim/internal/inspect/trace"
	"coresim/internal/kernel/tree"
	"coresim/internal/network"
)

const maxNameLength = 200 // characters

// SeedOf returns the seed of a student's network, and so of the variant. Letter case and spacing do not matter.
func SeedOf(student string) uint64 {
	sum := sha256.Sum256([]byte(strings.Join(strings.Fields(tree.FoldName(student)), " ")))
	return uint64(binary.BigEndian.Uint32(sum[:])) + 1
}

// Handout returns a student's copy of a lab, once the lab's own solutions have passed in that variant.
func Handout(ctx context.Context, lab *scenario.Scenario, student string) ([]byte, error) {
	switch student = strings.TrimSpace(student); {
	case student == "" || !utf8.ValidString(student) || utf8.RuneCountInString(student) > maxNameLength:
		return nil, fmt.Errorf("a student's name is from 1 to %d characters of UTF-8", maxNameLength)
	case len(lab.Network.Links) > 0:
		return nil, fmt.Errorf("%s: a network with links runs on the wall clock, so work on it cannot be replayed", lab.File)
	}
	seed := SeedOf(student)
	lab, err := lab.Variant(seed)
	if err == nil {
		err = prove(ctx, lab, seed)
	}
	if err != nil {
		return nil, err
	}
	sealed, err := seal(lab, student)
	fields := tree.NewMap("", tree.NewStringIfAny("title", lab.Title), tree.NewString("student", student))
	const heading = "# A lab. Open it with \"coresim FILE\". There, \"save work.yaml\" writes what you hand in.\nhandout: 1\n"
	return fmt.Appendf(nil, "%s%v\n%s", heading, fields, labField(sealed)), err
}

func prove(ctx context.Context, lab *scenario.Scenario, seed uint64) error {
	n, err := network.New(lab.Network, network.Options{Seed: seed})
	if err != nil {
		return err
	}
	defer n.Close()
	for r := range scenario.NewPlayer(lab, n).Reports(ctx) {
		if err = r.Err; r.Verdict == trace.Failed {
			err = errors.New(tree.Printable(r.Failures()[0].Message(lab.File)))
		}
		if err != nil {
			return fmt.Errorf("%w\nthe lab fails for this student; coresim run with --seed %d shows how", err, seed)
		}
	}
	return nil
}

// Parse is scenario.Parse for a file that may also be a handout or saved work. The work is nil if it is neither.
func Parse(name string, data []byte, opts scenario.Options) (*Work, *scenario.Scenario, error) {
	lab, err := scenario.Parse(name, data, opts)
	switch {
	case err == nil || !recognise(data):
		return nil, lab, err
	case opts.Network != nil:
		return nil, nil, fmt.Errorf("%s: a student's copy of a lab has its own network, and takes no other", tree.Printable(name))
	}
	return open(name, data)
}

// open reads a handout or saved work, and the lab that is sealed in it.
func open(name string, data []byte) (*Work, *scenario.Scenario, error) {
	w, err := read(name, data)
	if err != nil {
		return nil, nil, err
	}
	text, err := unseal(w.sealed, w.Student)
	if err != nil {
		return nil, nil, fmt.Errorf("%s: the lab in this file is missing or damaged, or the name has been changed", tree.Printable(name))
	}
	lab, err := scenario.Parse(name, text, scenario.Options{})
	if err != nil { // whose words might quote the setup
		return nil, nil, fmt.Errorf("%s: this coresim cannot read the lab; use the release that handed it out", tree.Printable(name))
	}
	return w, lab, nil
}

// sealer has a key that follows from the name. The student's own program must open the lab, so this keeps it
// from being read, and is no secret from somebody who reads this code.
func sealer(student string) cipher.AEAD {
	key := sha256.Sum256([]byte("coresim handout 1 " + norm.NFKC.String(student)))
	block, _ := aes.NewCipher(key[:]) // the key has a valid size
	aead, _ := cipher.NewGCM(block)   // and so has the block
	return aead
}

func seal(lab *scenario.Scenario, student string) (string, error) {
	file, err := lab.Standalone()
	if err != nil {
		return "", err
	}
	text := file.String()
	if len(text) > input.MaxYAMLSize {
		return "", fmt.Errorf("%s: with its network and subscribers, the lab is too large for a copy", lab.File)
	}
	var packed bytes.Buffer
	packer, _ := flate.NewWriter(&packed, flate.BestCompression) // the level is valid
	_, err = io.WriteString(packer, text)
	err = cmp.Or(err, packer.Close())
	aead, sum := sealer(student), sha256.Sum256(packed.Bytes())
	nonce := sum[:aead.NonceSize()] // so that the same lab and name give the same file
	return base64.StdEncoding.EncodeToString(aead.Seal(slices.Clone(nonce), nonce, packed.Bytes(), nil)), err
}

func unseal(sealed, student string) ([]byte, error) {
	aead := sealer(student)
	octets, err := base64.StdEncoding.DecodeString(strings.Join(strings.Fields(sealed), ""))
	if err != nil || len(octets) < aead.NonceSize() {
		return nil, cmp.Or(err, io.ErrUnexpectedEOF)
	}
	packed, err := aead.Open(nil, octets[:aead.NonceSize()], octets[aead.NonceSize():], nil)
	if err != nil {
		return nil, err
	}
	return io.ReadAll(io.LimitReader(flate.NewReader(bytes.NewReader(packed)), input.MaxYAMLSize+1))
}

// labField returns a sealed lab as YAML, in lines that mail leaves whole.
func labField(sealed string) string {
	const width = 72
	var text strings.Builder
	text.WriteString("lab: |\n")
	for line := range slices.Chunk([]byte(strings.Join(strings.Fields(sealed), "")), width) {
		fmt.Fprintf(&text, "  %s\n", line)
	}
	return text.String()
}
