! CalculiX holds its .dat file open as Fortran's unit 5, which C cannot write to.
subroutine print_to_dat(text, length) bind(c)
    use, intrinsic :: iso_c_binding
    implicit none
    integer(c_int), value :: length
    character(kind=c_char), intent(in) :: text(length)
    character(len=length) :: whole

    whole = transfer(text, whole)
    write (5, '(a)') whole
end subroutine
