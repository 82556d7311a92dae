// Parse does the least that any reader of a YAML file could, as a yardstick.
package main

import (
	"log"
	"os"

	"go.yaml.in/yaml/v3"
)

func main() {
	data, err := os.ReadFile(os.Args[1])
	if err == nil {
		err = yaml.Unmarshal(data, new(yaml.Node))
	}
	if err != nil {
		log.Fatal(err)
	}
}
