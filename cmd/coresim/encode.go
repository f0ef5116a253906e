package main

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/spf13/cobra"

	"coresim/internal/dissect"
	"coresim/internal/tree"
)

func newEncodeCommand() *cobra.Command {
	var asJSON bool
	cmd := &cobra.Command{
		Use:   "encode FILE|-",
		Short: "Turn what decode --json printed back into hex",
		Long: `Encode reads messages in the JSON that decode --json prints, edited or not, and prints each as a
line of hex. Lengths and pointers follow from the fields.`,
		Example: `  coresim decode --json 62124801016c0da10b02010102013a0403912143 | sed s/1234/5678/ | coresim encode -`,
		Args:    withUsage(cobra.ExactArgs(1)),
		RunE: func(cmd *cobra.Command, args []string) error {
			in, name, err := openInput(cmd, args[0])
			if err != nil {
				return err
			}
			defer in.Close() //nolint:errcheck // only read
			if err := encode(cmd, in, asJSON); err != nil {
				return fmt.Errorf("%s: %w", name, err)
			}
			return nil
		},
	}
	cmd.Flags().BoolVar(&asJSON, "json", false, `print {"hex": ...} for each message`)
	return cmd
}

func encode(cmd *cobra.Command, in io.Reader, asJSON bool) error {
	out, format := bufio.NewWriter(cmd.OutOrStdout()), "%x\n"
	if asJSON {
		format = "{\"hex\":\"%x\"}\n"
	}
	var faults tally
	for message, err := range dissect.Trees(in) {
		if err = errors.Join(err, cmd.Context().Err()); err != nil {
			return errors.Join(out.Flush(), faults.err(), err)
		}
		b, warnings, err := dissect.Encode(message)
		if faults.add(err, "line", message.Line); err != nil {
			continue
		}
		if len(warnings) > 0 {
			fmt.Fprintf(cmd.ErrOrStderr(), "warning: line %d: %s\n", message.Line, tree.Printable(strings.Join(warnings, "; ")))
		}
		if _, err := fmt.Fprintf(out, format, b); err != nil {
			return err
		}
	}
	return errors.Join(out.Flush(), faults.err())
}
