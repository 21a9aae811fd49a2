from mmgraph.cli import main

main()
