package cli

import (
	"runtime"

	"github.com/spf13/cobra"

	"netsynth/internal/harness/build"
	"netsynth/solvers"
)

func versionCommand() *cobra.Command {
	return &cobra.Command{
		Use:     "version",
		Short:   "Name this build, and the HiGHS that it uses",
		Example: "  netsynth version",
		Args:    cobra.NoArgs,
		Run: func(cmd *cobra.Command, _ []string) {
			cmd.Printf("netsynth %s, %s, %s/%s\n", build.Commit(), runtime.Version(), runtime.GOOS, runtime.GOARCH)
			library, err := solvers.HiGHS()
			if err != nil {
				cmd.Println(err)
				return
			}
			cmd.Printf("HiGHS %s at %s (%s)\n", library.Version, library.Path, library.Origin)
			for _, name := range solvers.Names() {
				if err := solvers.Available(name); err != nil {
					cmd.Printf("%s is unavailable: %v\n", name, err)
				}
			}
		},
	}
}
