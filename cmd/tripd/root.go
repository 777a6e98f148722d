package main

import "github.com/spf13/cobra"

func newRootCommand() *cobra.Command {
	root := &cobra.Command{
		Use:   "tripd",
		Short: "Plan delivery trips for a fleet",
		Long: `tripd plans a depot's day: which vehicle takes which orders, on which trip, and when.

Try "tripd demo" first. Results go to standard output, progress and logs to
standard error. Exit codes: 0 done; 1 an outage or a fault in tripd; 2 bad usage
or input; 3 no plan, or a plan that breaks a rule.`,
		Version:       version(),
		SilenceErrors: true,
		SilenceUsage:  true,
	}
	addGroup(root, "Plan a file, with no server:", newSolveCommand(), newCheckCommand())

	addGroup(root, "Run and use the daemon:",
		newServeCommand(), newImportCommand(), newPlanCommand(), newEventCommand(), newShowCommand(), newRunsCommand())
	root.AddCommand(newSolverProcessCommand())

	addGroup(root, "Keep the data safe:", newBackupCommand(), newRestoreCommand())

	addGroup(root, "Set up:", newDemoCommand(), newConnectCommand(), newDoctorCommand(), newVersionCommand())
	return root
}

func addGroup(root *cobra.Command, title string, commands ...*cobra.Command) {
	root.AddGroup(&cobra.Group{ID: title, Title: title})
	for _, cmd := range commands {
		cmd.GroupID = title
		root.AddCommand(cmd)
	}
}
