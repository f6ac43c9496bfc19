package cli

import (
	"errors"
	"io"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"netsynth/internal/files/caveats"
	"netsynth/internal/files/sheet"
	"netsynth/network"
	"netsynth/network/format"
	"netsynth/solvers"
	"netsynth/solvers/fulllp"
)

type convertRun struct {
	shapeFlags
	out            string
	scaled, expand bool
}

func convertCommand() *cobra.Command {
	r := &convertRun{}
	cmd := &cobra.Command{
		Use:   "convert FILE -o OUT.json|OUT.mps|OUT.lp|FOLDER/",
		Short: "Write any input as an instance, as tables, or as the full LP for another solver",
		Long:  "The output's ending chooses its format; add .gz to compress it. Without -o, print the instance.",
		Example: `  netsynth convert abilene.txt -o abilene.json
  netsynth convert case118.m --growth 2 -o tables/
  netsynth convert net.json --outages 1 --expand -o every-case.json
  netsynth convert net.json -o net.mps && glpsol --freemps net.mps`,
		Args: cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error { return r.run(cmd, args[0]) },
	}
	r.registerShape(cmd)
	cmd.Flags().StringVarP(&r.out, "output", "o", "", "the file to write, or a folder for tables")
	cmd.Flags().BoolVar(&r.scaled, "scaled", false, "write the LP scaled by powers of two, as netsynth's own solvers see it")
	cmd.Flags().BoolVar(&r.expand, "expand", false, "write every case out as a plain scenario")
	return cmd
}

func (r *convertRun) run(cmd *cobra.Command, path string) error {
	ending, err := r.checkEnding(path)
	if err != nil {
		return err
	}
	in, err := r.loadWithCaveats(path)
	if err != nil {
		return err
	}
	if r.expand || ending == ".mps" || ending == ".lp" {
		plain, leftOut, err := solvers.Expand(cmd.Context(), in)
		if err != nil {
			return err
		}
		warning, err := leftOutWarning(cmd.Context(), in, leftOut)
		if err != nil {
			return err
		}
		warn(warning)
		in = plain
	}
	switch ending {
	case "/":
		return writeTables(cmd, r.out, in)
	case ".json":
		return output(cmd, r.out, func(w io.Writer) error { return format.WriteInstance(w, in) })
	}
	lp, err := buildLP(in, r.scaled)
	if err != nil {
		return err
	}
	if ending == ".mps" {
		return output(cmd, r.out, lp.WriteMPS)
	}
	return output(cmd, r.out, lp.WriteLP)
}

// loadWithCaveats keeps the reader's notes in the instance. Only convert does, since results name an instance by its hash.
func (r *convertRun) loadWithCaveats(path string) (*network.Instance, error) {
	in, err := r.loadInstance(path)
	if err != nil {
		return nil, err
	}
	in.Meta, err = caveats.Keep(in.Meta, r.notes)
	return in, usage(err)
}

// checkEnding returns "/" for a folder.
func (r *convertRun) checkEnding(input string) (string, error) {
	if toStdout(r.out) {
		return ".json", nil
	}
	if info, err := os.Stat(r.out); strings.HasSuffix(r.out, "/") || (err == nil && info.IsDir()) {
		return "/", checkDistinct(r.out, input)
	}
	ending := endingOf(r.out)
	if !slices.Contains([]string{".json", ".mps", ".lp"}, ending) {
		return "", usagef("%s: the output's name must end in .json, .mps or .lp, or in / for a folder of tables", r.out)
	}
	return ending, checkOutput(r.out, input)
}

func writeTables(cmd *cobra.Command, folder string, in *network.Instance) error {
	files, err := format.Tables(in)
	if err != nil {
		return err
	}
	present, err := os.ReadDir(folder)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return usage(err)
	}
	for _, entry := range present {
		table, standIn := sheet.TableOf(entry.Name())
		if content, isTable := files[table]; isTable && (content == nil || (table != entry.Name() && !standIn)) {
			return usagef("%s would be read as a part of this instance: remove it, or choose another folder", filepath.Join(folder, entry.Name()))
		}
	}
	if err := os.MkdirAll(folder, 0o777); err != nil {
		return usage(err)
	}
	for _, name := range slices.Sorted(maps.Keys(files)) {
		if files[name] == nil {
			continue
		}
		if err := outputBytes(cmd, filepath.Join(folder, name), files[name]); err != nil {
			return err
		}
	}
	return nil
}

func buildLP(in *network.Instance, scaled bool) (*fulllp.Export, error) {
	lp, err := fulllp.NewExport(in, scaled)
	switch {
	case err != nil:
		return nil, err
	case scaled:
		say("multiply this LP's optimum by %v for the cost", lp.CostUnit)
	case lp.FarFromOne:
		say("this LP has numbers far from 1, on which LP solvers can report wrong optima; --scaled avoids that")
	}
	return lp, nil
}
