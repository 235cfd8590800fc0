# Bash completion for surehull. Commands and options are read from its help.

_surehull_values() {
    case $1:$2 in
    *:--algorithm) echo sift paper repeat ;;
    *:--paper-constants) echo tuned printed ;;
    *:--tolerance) echo auto ;;
    *:--dim) echo {2..16} ;;
    *:--faces) echo triangles polygons ;;
    *:--simd) echo auto portable avx2 avx512 neon ;;
    *:--separator) echo comma semicolon tab space bar ;;
    *:--last-row) echo point total ;;
    *:--decimal) echo point comma ;;
    *:--input-format) echo table json pts pdb qhull obj stl off ply pcd las npy geojson wkt ;;
    halfspace:--format) echo summary corners json ;;
    voronoi:--format) echo summary json geojson ply off obj svg html ;;
    verify:--format) echo summary json ;;
    sort:--format | max:--format | search:--format) echo lines indices summary json ;;
    *:--format) echo summary vertices facets json csv ply off obj stl geojson wkt svg html ;;
    generate:generate) echo square disk circle gauss2 cube ball sphere gauss3 grid ;;
    esac
}

# With no words to offer, the shell offers files.
_surehull() {
    local program=${1/#\~/$HOME} current=$2 previous=$3 command=${COMP_WORDS[1]} words
    if ((COMP_CWORD == 1)); then
        words="$("$program" --help | sed -n 's/^  \([a-z]\{1,\}\)  .*/\1/p') --help --version"
    elif [[ $current == -* ]]; then
        words="$("$program" "$command" --help 2>/dev/null |
            sed -n 's/^  \(-o, \)\{0,1\}\(--[a-z-]*\).*/\2/p') --help"
    else
        words=$(_surehull_values "$command" "$previous")
    fi
    mapfile -t COMPREPLY < <(compgen -W "$words" -- "$current")
}

complete -o default -F _surehull surehull
