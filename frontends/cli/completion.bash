# Bash completion for vfdemu. The build fills in the tables.
# shellcheck shell=bash

# Completes WORD from what a flag or a command takes: a list that opens with a space, or a kind.
_vfdemu_offer() {
    local word=$1 takes=$2
    if [[ $takes == MODEL ]]; then
        takes=" $("${COMP_WORDS[0]/#\~/$HOME}" models 2>/dev/null | awk 'NR > 1 { print $1 }')"
        compopt -o default 2>/dev/null # a model file, if no name fits
    fi
    case $takes in
    FILE | PATH) compopt -o default 2>/dev/null ;;
    ' '*) mapfile -t COMPREPLY < <(compgen -W "$takes" -- "$word") ;;
    esac
}

_vfdemu() {
    local -A flags takes
    # @COMMAND_TABLES@
    # @FLAG_TABLES@

    local command=${COMP_WORDS[1]} word=${COMP_WORDS[COMP_CWORD]} before=${COMP_WORDS[COMP_CWORD - 1]}
    # Bash makes three words of --flag=value.
    if [[ $word == = ]]; then
        word=
    elif [[ $before == = ]]; then
        before=${COMP_WORDS[COMP_CWORD - 2]}
    fi

    COMPREPLY=()
    if ((COMP_CWORD == 1)); then
        _vfdemu_offer "$word" " ${!flags[*]} --help --version"
    elif [[ $before == -- && $command == run ]]; then
        mapfile -t COMPREPLY < <(compgen -c -- "$word")
    elif [[ " ${COMP_WORDS[*]:0:COMP_CWORD} " == *" -- "* ]]; then
        _vfdemu_offer "$word" FILE
    elif [[ $before == -* && ${takes[$before]-} ]]; then
        _vfdemu_offer "$word" "${takes[$before]}"
    elif [[ $word == -* || ! ${takes[$command]-} ]]; then
        _vfdemu_offer "$word" "${flags[$command]-}"
    else
        _vfdemu_offer "$word" "${takes[$command]}"
    fi
}

complete -F _vfdemu vfdemu
