# Usage: zsh -f complete.zsh FOLDER LINE
# Types the line and a tab into a new zsh that has the completions in the folder, and prints each
# offer as <offer>WORD</offer>.
zmodload zsh/zpty
export folder=$1 setup='
    fpath=($folder $fpath)
    autoload -U compinit && compinit -u -D
    compadd() {
        local -a offers
        if (( ! ${@[(I)-[OAD]]} )); then
            builtin compadd -O offers "$@"
            (( $#offers )) && print -l -- "<offer>"${^offers}"</offer>"
        fi
        builtin compadd "$@"
    }
    finish() { print "<done>" }
    comppostfuncs=(finish)
'
zpty inner zsh -f -i
zpty -w inner 'eval $setup; print READY$((6 * 7))'
zpty -r inner ignored '*READY42*'
zpty -w -n inner "$2"$'\t'
zpty -r inner output '*<done>*'
zpty -d inner
print -r -- $output
