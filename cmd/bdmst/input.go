package main

import (
	"fmt"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/bdmst/bdmst/internal/escape"
	"github.com/bdmst/bdmst/model/instance"
)

// inputFlags say how to read an input file.
type inputFlags struct {
	options instance.Options
	flags   *pflag.FlagSet
}

func (f *inputFlags) register(cmd *cobra.Command) {
	o, flags := &f.options, pflag.NewFlagSet("input", pflag.ContinueOnError)
	flags.StringVar(&o.Format, "format", "", "read the input as this `FORMAT`, whatever it looks like")
	flags.IntVar(&o.Instance, "instance", 0, "read the `K`-th instance or worksheet of the file, from 1")
	flags.StringVar(&o.Encoding, "encoding", "", "the code page, by `NAME`, of an input that is not Unicode (default windows-1252)")
	flags.StringVar(&o.Weight, "weight", "", "take the weights from the column or edge attribute with this `NAME`")
	flags.BoolVar(&o.UnitWeights, "unit-weights", false, "count every edge of an edge list or network as 1")
	flags.StringVar(&o.Symmetrize, "symmetrize", "", "join the two cells of an asymmetric matrix by `min|max|mean`")
	flags.StringVar(&o.Decimal, "decimal", "", "a table's decimal mark, `point|comma`")
	flags.StringVar(&o.Separator, "separator", "", "the `MARK` between a table's cells: tab, space or one character")
	column := func(value *string, name, content string) {
		flags.StringVar(value, name+"-column", "", "the `COLUMN` of "+content+", by heading or number")
	}
	column(&o.FromColumn, "from", "the edges' first ends")
	column(&o.ToColumn, "to", "the edges' second ends")
	column(&o.LabelColumn, "label", "the points' labels")
	column(&o.XColumn, "x", "x coordinates")
	column(&o.YColumn, "y", "y coordinates")
	column(&o.LatitudeColumn, "latitude", "latitudes")
	column(&o.LongitudeColumn, "longitude", "longitudes")
	f.flags = flags
	cmd.Flags().AddFlagSet(flags)
	for name, choices := range map[string][]string{"format": instance.Formats(), "symmetrize": {"min", "max", "mean"}, "decimal": {"point", "comma"}} {
		cobra.CheckErr(cmd.RegisterFlagCompletionFunc(name, cobra.FixedCompletions(choices, cobra.ShellCompDirectiveNoFileComp)))
	}
}

// load reads the file at path, or standard input for "-", and prints its warnings.
func (f *inputFlags) load(cmd *cobra.Command, path string) (in *instance.Instance, err error) {
	if f.options.Format != "" {
		if err := checkName("format", f.options.Format, instance.Formats()); err != nil {
			return nil, err
		}
	}
	if path != "-" {
		in, err = instance.ReadFile(path, f.options)
	} else if in, err = instance.Read(cmd.InOrStdin(), f.options); err != nil {
		err = fmt.Errorf("standard input: %w", err)
	} else {
		path = "standard input"
	}
	if err != nil {
		return nil, badInput(err)
	}
	for _, warning := range in.Warnings {
		fmt.Fprintln(cmd.ErrOrStderr(), "bdmst: warning:", escape.Terminal(path+": "+warning))
	}
	return in, nil
}
