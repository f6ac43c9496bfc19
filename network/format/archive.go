package format

import (
	"archive/zip"
	"bytes"
	"errors"
	"fmt"
	"io/fs"
	"path"
	"slices"
	"strings"

	"netsynth/internal/files/sheet"
	"netsynth/internal/text"
	"netsynth/network"
)

func isArchive(data []byte) bool {
	return bytes.HasPrefix(data, []byte("PK\x03\x04")) || bytes.HasPrefix(data, []byte("PK\x05\x06")) || bytes.HasPrefix(data, []byte(oldExcel))
}

// oldExcel starts an .xls file, and an .xlsx with a password.
const oldExcel = "\xd0\xcf\x11\xe0"

// openArchive returns a workbook, or else the archive.
func openArchive(data []byte, name string) (*zip.Reader, *sheet.Workbook, error) {
	if bytes.HasPrefix(data, []byte(oldExcel)) {
		return nil, nil, &Error{File: name, Err: errors.New("this is an old .xls workbook, or one with a password: save it as a plain .xlsx")}
	}
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		return nil, nil, &Error{File: name, Err: fmt.Errorf("damaged or cut-short zip file: %w", err)}
	}
	size := 0.0
	for _, file := range archive.File {
		size += float64(file.UncompressedSize64) // which reading holds it to
	}
	if err := text.CheckExpansion("zip", size, len(data)); err != nil {
		return nil, nil, &Error{File: name, Err: err}
	}
	holds := func(file string) bool {
		return slices.ContainsFunc(archive.File, func(f *zip.File) bool { return f.Name == file })
	}
	switch {
	case holds("[Content_Types].xml"):
		workbook, err := sheet.OpenWorkbook(data, name)
		return nil, workbook, err
	case holds("content.xml") && holds("mimetype"):
		return nil, nil, &Error{File: name, Err: errors.New("this is an OpenDocument file: save it as .xlsx")}
	}
	return archive, nil, nil
}

// parseArchive reads a workbook, or a zip of a folder of tables.
func (o Reader) parseArchive(data []byte, name string) (*network.Instance, []string, error) {
	archive, workbook, err := openArchive(data, name)
	switch {
	case err != nil:
		return nil, nil, err
	case workbook != nil:
		return o.readTables(workbookTables{workbook}, name, &account{})
	}
	var files []string
	for _, file := range archive.File {
		file.Name = strings.ReplaceAll(file.Name, `\`, "/") // as some tools on Windows write it
		clean := path.Clean(file.Name)
		if !file.FileInfo().IsDir() && !isLitter(path.Base(clean)) && !strings.HasPrefix(clean, "__MACOSX/") {
			files = append(files, clean)
		}
	}
	folders := foldersWithNodes(files)
	if len(folders) != 1 {
		return nil, nil, &Error{File: name, Err: fmt.Errorf("a zip must hold one folder with nodes.csv and arcs.csv, but this has %d", len(folders))}
	}
	folder, err := fs.Sub(archive, folders[0])
	if err != nil {
		return nil, nil, &Error{File: name, Err: err}
	}
	met := &account{}
	for _, file := range files {
		if folders[0] != "." && !strings.HasPrefix(file, folders[0]+"/") {
			met.ignore("file of the zip", quoted(file), "not beside nodes.csv")
		}
	}
	name = path.Join(name, folders[0])
	return o.readTables(folderTables{folder, name}, name, met)
}

// foldersWithNodes takes the nodes in another format only if no folder has them as CSV.
func foldersWithNodes(files []string) []string {
	var folders, standIns []string
	for _, file := range files {
		switch e := fileEntry(path.Base(file)); {
		case e.table != "nodes.csv":
		case e.standIn:
			standIns = append(standIns, path.Dir(file))
		default:
			folders = append(folders, path.Dir(file))
		}
	}
	if len(folders) == 0 {
		return standIns
	}
	return folders
}
