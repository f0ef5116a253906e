package main

import (
	"fmt"
	"strings"
	"text/tabwriter"

	"github.com/spf13/cobra"

	"coresim/internal/drive/scenario"
	"coresim/labs"
)

type labEntry struct {
	Name  string `json:"name"`
	Title string `json:"title"`
	Steps int    `json:"steps"`
}

func newLabsCommand() *cobra.Command {
	var asJSON bool
	cmd := &cobra.Command{
		Use:   "labs [NAME]",
		Short: "List the built-in labs, or print one",
		Long:  "Labs lists the built-in labs in teaching order. With a name it prints that lab's scenario file.",
		Example: `  coresim labs
  coresim labs new-vlr > mine.yaml`,
		Args:              withUsage(cobra.MaximumNArgs(1)),
		ValidArgsFunction: completeLab,
		RunE: func(cmd *cobra.Command, args []string) error {
			if len(args) == 1 {
				return printLab(cmd, strings.ToLower(args[0]), asJSON)
			}
			return printLabs(cmd, asJSON)
		},
	}
	cmd.Flags().BoolVar(&asJSON, "json", false, "print JSON")
	return cmd
}

func printLab(cmd *cobra.Command, name string, asJSON bool) error {
	text, ok := labs.Text(name)
	switch {
	case !ok:
		return fmt.Errorf("there is no lab %q%s", name, labHint(name))
	case asJSON:
		return printJSON(cmd.OutOrStdout(), map[string]string{"name": name, "text": string(text)})
	}
	_, err := cmd.OutOrStdout().Write(text)
	return err
}

func printLabs(cmd *cobra.Command, asJSON bool) error {
	entries, err := listLabs()
	switch {
	case err != nil:
		return err
	case asJSON:
		return printJSON(cmd.OutOrStdout(), entries)
	}
	table := tabwriter.NewWriter(cmd.OutOrStdout(), 0, 0, 2, ' ', 0)
	for _, lab := range entries {
		fmt.Fprintf(table, "%s\t%s\n", lab.Name, lab.Title)
	}
	return table.Flush()
}

func listLabs() ([]labEntry, error) {
	var entries []labEntry
	for _, name := range labs.Names() {
		text, _ := labs.Text(name)
		s, err := scenario.Parse(name, text, scenario.Options{})
		if err != nil {
			return nil, err
		}
		entries = append(entries, labEntry{name, s.Title, len(s.Steps)})
	}
	return entries, nil
}

func completeLab(_ *cobra.Command, _ []string, typed string) ([]cobra.Completion, cobra.ShellCompDirective) {
	entries, _ := listLabs() // without them there is nothing to offer
	var names []cobra.Completion
	for _, lab := range entries {
		if strings.HasPrefix(lab.Name, typed) {
			names = append(names, cobra.CompletionWithDesc(lab.Name, lab.Title))
		}
	}
	return names, cobra.ShellCompDirectiveNoFileComp | cobra.ShellCompDirectiveKeepOrder
}
