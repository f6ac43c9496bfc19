package cli

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"

	"github.com/spf13/cobra"
	"gonum.org/v1/plot/vg"

	"netsynth/internal/harness/plots"
)

// figureFlags are the flags of every command that draws.
type figureFlags struct {
	out, format, title string
	width, height      length
}

func (f *figureFlags) register(cmd *cobra.Command) {
	flags := cmd.PersistentFlags()
	flags.StringVarP(&f.out, "output", "o", "", "a file ending in "+oneOf(plots.Formats)+" (default: print SVG)")
	flags.StringVar(&f.format, "format", "", oneOf(plots.Formats)+" (default: by the output's ending, else svg)")
	flags.StringVar(&f.title, "title", "", `a title in place of the usual one; "" for none`)
	flags.Var(&f.width, "width", "such as 8.5cm, 3.3in or 240pt; letters keep their size")
	flags.Var(&f.height, "height", "likewise (default: to suit the width)")
	offer(cmd, "format", plots.Formats)
}

// drawing makes a command of something that reads its arguments and gives one figure.
func (f *figureFlags) drawing(figure func(args []string) (*plots.Figure, error)) func(*cobra.Command, []string) error {
	return func(cmd *cobra.Command, args []string) error {
		_, err := formatFor(f.format, f.out, plots.Formats)
		if err := cmp.Or(err, checkOutput(f.out, args...)); err != nil {
			return err
		}
		drawn, err := figure(args)
		if err != nil {
			return err
		}
		return f.write(cmd, f.out, drawn)
	}
}

func (f *figureFlags) write(cmd *cobra.Command, path string, figure *plots.Figure) error {
	format, err := formatFor(f.format, path, plots.Formats)
	if err != nil {
		return err
	}
	if cmd.Flags().Changed("title") {
		figure.Title = f.title
	}
	figure.Width, figure.Height = cmp.Or(vg.Length(f.width), figure.Width), vg.Length(f.height)
	var picture bytes.Buffer
	if err := figure.Write(&picture, format); errors.Is(err, plots.ErrTooSmall) {
		return usagef("%s: %w", figure.Name, err)
	} else if err != nil {
		return err
	}
	if len(figure.Missing) > 0 {
		say(`the font lacks the letters %.20q, which are drawn as "?"; an SVG keeps them`, string(figure.Missing))
	}
	return outputBytes(cmd, path, picture.Bytes())
}

// A length is a flag's value.
type length vg.Length

func (l *length) Set(text string) error {
	value, err := vg.ParseLength(text)
	if inRange := value >= vg.Inch && value <= 40*vg.Inch; err != nil || !inRange {
		return errors.New("it is not a length from 1in to 40in, such as 8.5cm")
	}
	*l = length(value)
	return nil
}

func (l *length) String() string { return fmt.Sprint(float64(*l)) }
func (l *length) Type() string   { return "length" }
