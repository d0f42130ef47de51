from mkdocs_factorio.cli import main

if __name__ == "__main__":
    main()
