package cli

import (
	"fmt"
	"runtime"

	"github.com/spf13/cobra"

	"netsynth/internal/harness/build"
	"netsynth/solvers"
)

func programVersion() string {
	return fmt.Sprintf("netsynth %s, %s, %s/%s", build.Commit(), runtime.Version(), runtime.GOOS, runtime.GOARCH)
}

func versionCommand() *cobra.Command {
	return &cobra.Command{
		Use:     "version",
		Short:   "Name this build, and the HiGHS that it uses",
		Example: "  netsynth version",
		Args:    cobra.NoArgs,
		Run: func(cmd *cobra.Command, _ []string) {
			cmd.Println(programVersion())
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
