# Completion for tftsim. It asks the program for its words, so it cannot fall behind.

# The first word of each line of a command's output that matches a pattern.
_tftsim_words() {
    local pattern=$1
    shift
    "${COMP_WORDS[0]/#\~/$HOME}" "$@" 2> /dev/null | awk -v pattern="$pattern" '$0 ~ pattern { print $1 }'
}

_tftsim() {
    local current=${COMP_WORDS[COMP_CWORD]} previous=${COMP_WORDS[COMP_CWORD - 1]}
    local command=("${COMP_WORDS[1]}") words=
    [[ ${COMP_WORDS[1]} == timing ]] && command+=("${COMP_WORDS[2]}")

    if ((COMP_CWORD == 1)); then
        words="$(_tftsim_words '^  [a-z]' --help) --help --version"
    elif ((COMP_CWORD == 2)) && [[ $previous == timing ]]; then
        words='check solve'
    elif [[ $current == -* ]]; then
        words="$(_tftsim_words '^  --' "${command[@]}" --help) --help"
    else
        case $previous in
        modules | --module) words=$(_tftsim_words '^[a-z]' modules) ;;
        rules | --allow) words=$(_tftsim_words '^[a-z]' rules) ;;
        --set)
            words=$(_tftsim_words '^[a-z]' settings | sed -e 's/=.*//' -e 's/$/=/')
            compopt -o nospace 2> /dev/null
            ;;
        --fail-on) words='error warning never' ;;
        --bus) words='8080 6800 i2c spi rgb' ;;
        --format) words='trace c dts ltdc esp-idf modeline' ;;
        --hsync | --vsync | --de) words='low high' ;;
        --sample) words='rising falling' ;;
        esac
    fi
    mapfile -t COMPREPLY < <(compgen -W "$words" -- "$current")
}

# Where there is no word to offer, bash offers files.
complete -o default -F _tftsim tftsim
