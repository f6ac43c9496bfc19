// Command netsynth finds the cheapest investment that lets a network meet demand in every scenario.
package main

import "netsynth/cli"

func main() { cli.Main() }
