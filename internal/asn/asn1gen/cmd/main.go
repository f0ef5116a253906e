// Command cmd writes the generated files of stack/gsmmap. Run it at the root of the repository:
//
//	go run ./internal/asn/asn1gen/cmd FOLDER
//
// FOLDER holds the ASN.1 modules of TS 29.002 in map, those of GSM 09.02 in map-v2, and those of TS 29.078 in cap.
package main

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"

	"coresim/internal/asn/asn1gen"
)

func main() {
	if err := run(os.Args[1:]); err != nil {
		fmt.Fprintln(os.Stderr, "asn1gen:", err)
		os.Exit(1)
	}
}

func run(args []string) error {
	if len(args) != 1 {
		return errors.New("give the folder that holds the ASN.1 folders map, map-v2 and cap")
	}
	files, err := asn1gen.Generate(args[0])
	if err != nil {
		return err
	}
	existing, err := asn1gen.Existing(".")
	if err != nil {
		return fmt.Errorf("run this at the root of the repository: %w", err)
	}
	for _, file := range existing {
		if files[file] == nil {
			if err := os.Remove(file); err != nil {
				return err
			}
		}
	}
	for file, source := range files {
		if err := os.MkdirAll(filepath.Dir(file), 0o755); err != nil {
			return err
		}
		if err := os.WriteFile(file, source, 0o644); err != nil {
			return err
		}
	}
	return nil
}
