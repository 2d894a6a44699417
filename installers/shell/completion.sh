# shellcheck shell=bash
# Completion for oledlab-cli. It asks the program, so it knows every command, option, panel and format.

_oledlab_cli() {
    local word=${COMP_WORDS[COMP_CWORD]} previous=${COMP_WORDS[COMP_CWORD - 1]} choices=
    if ((COMP_CWORD == 1)); then
        choices=$("$1" --help | sed -n '/^Subcommands:/,/^$/s/^  \([a-z-]*\) .*/\1/p')
    elif [[ $previous == --panel || $previous == panels ]]; then
        choices=$("$1" panels | cut -d ' ' -f 1)
    elif [[ $previous == --format ]]; then
        choices=$("$1" export --help | sed -n 's/.*--format F REQUIRED *//p' | sed 's/,\| or / /g')
    elif [[ $word == -* ]]; then
        choices=$("$1" "${COMP_WORDS[1]}" --help 2>/dev/null | grep -o -e '^  \(-.,\)\?--[a-z0-9-]*' | sed 's/.*--/--/')
    fi
    mapfile -t COMPREPLY < <(compgen -W "$choices" -- "$word")
}

complete -o default -F _oledlab_cli oledlab-cli
