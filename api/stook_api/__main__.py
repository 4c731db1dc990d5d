from stook_api.cli import main

main()
