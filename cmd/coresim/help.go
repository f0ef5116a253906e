package main

import (
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"coresim/internal/drive/command"
	"coresim/internal/inspect/trace"
)

// offerGlossary has help explain the terms and the command language, beside the program's own commands.
func offerGlossary(root *cobra.Command) {
	const labelWidth, textWidth = 12, 66
	root.InitDefaultHelpCmd()
	help, _, _ := root.Find([]string{"help"}) // it has just been added
	ofCommand := help.Run
	help.Use, help.Short = "help [COMMAND|TERM]", `Explain a command, or a term such as TMSI; "help glossary" lists the terms`
	help.Long = "Help explains a command of the program, a command of the prompt, or a term of the glossary."
	help.Run, help.RunE = nil, func(cmd *cobra.Command, args []string) error {
		if found, _, _ := root.Find(args); found != root || len(args) == 0 || args[0] == "commands" {
			ofCommand(cmd, args)
			return nil
		}
		text, err := command.Verbs().Help(strings.Join(args, " "), nil)
		if err != nil {
			return err
		}
		for _, field := range text.Children {
			label := field.Name + ":"
			for _, line := range trace.Wrap(field.Text, textWidth) {
				fmt.Fprintf(cmd.OutOrStdout(), "%-*s %s\n", labelWidth, label, line)
				label = ""
			}
		}
		return nil
	}
}
