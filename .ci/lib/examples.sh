# Helpers for the steps that run what the documentation shows.

# copy_repository FOLDER: a new repository whose one commit holds all files that are not ignored.
copy_repository() {
    git init -q "$1"
    git --git-dir="$1/.git" --work-tree=. add --all
    git -C "$1" -c user.name=ci -c user.email= commit -qm "Copy the checkout"
    git -C "$1" reset -q --hard
}

# split_blocks FOLDER: writes each fenced block of the Markdown on standard input to a file, and
# prints the file's name, which is its line number, and the words after its fence.
split_blocks() {
    mkdir -p "$1"
    awk -v folder="$1" '
        /^ *```/ && file { close(file); file = ""; next }
        /^ *```/ { file = folder "/" NR; printf "" >file; sub(/^ *```/, ""); print NR, $0; next }
        file { print >file }
        END { if (file) { print "a block is not closed" >"/dev/stderr"; exit 1 } }'
}

# examples PAGE LANGUAGE FOLDER: the page's blocks in that language, with FOLDER in place of /tmp.
examples() {
    awk -v fence='```'"$2" '/^```/ { open = $0 == fence; next } open' "$1" | sed "s|/tmp/|$3/|g"
}

# installation_commands: the commands under "Packaging" in docs/development.md.
installation_commands() {
    awk '/^## / { inside = $0 == "## Packaging" }
        inside && /^```/ { open = $0 == "```sh"; next }
        inside && open' docs/development.md
}
